#include "formats/newick.h"

#include <errno.h>
#include <math.h>

#include "io/quoting.h"

typedef struct {
    output *out;
    const family *sequences;
    bool sampled; /* exact lengths, and no support */
} newick_style;

static void open_clade(void *context, const clade *node, bool first_child)
{
    const newick_style *style = context;
    if (!first_child)
        output_char(style->out, ',');
    if (node->sequence < 0)
        output_char(style->out, '(');
    else if (style->sequences != NULL)
        quote_newick(style->out, style->sequences->sequences[node->sequence].name);
    else
        output_format(style->out, "%d", node->sequence + 1);
}

static void close_clade(void *context, const clade *node)
{
    const newick_style *style = context;
    if (node->sequence < 0)
        output_char(style->out, ')');
    if (node->parent < 0) {
        output_char(style->out, ';');
    } else if (style->sampled) {
        output_char(style->out, ':');
        output_real(style->out, node->length);
    } else {
        if (node->sequence < 0 && !isnan(node->support))
            output_format(style->out, "%.6g", node->support);
        output_format(style->out, ":%.6g", node->length);
        if (node->sequence >= 0 && isnan(node->support))
            output_text(style->out, "[&&NHX:placed=yes]");
    }
}

static void write_clades(newick_style style, const clade_tree *clades)
{
    if (!clades_visit(clades, &(clade_visitor){open_clade, close_clade, &style}))
        output_fail(style.out, ENOMEM);
}

void newick_write_shape(output *out, const clade_tree *self, const family *sequences)
{
    write_clades((newick_style){out, sequences, true}, self);
}

void newick_write_clades(output *out, const clade_tree *self, const family *sequences)
{
    write_clades((newick_style){out, sequences, false}, self);
    output_char(out, '\n');
}

/* Hangs the tree from the first leaf's neighbour. Climbing from each leaf in turn lists siblings
 * in the order of their lowest leaves. Returns the number of clades. */
static int list_clades(const tree *self, clade *clades, tree_step *steps, int *up, int *place)
{
    const int top = tree_across(self, self->nodes[0].edge[0], 0);
    tree_walk(self, top, NO_EDGE, steps);
    for (int k = 0; k < self->node_count; k++) {
        up[steps[k].node] = steps[k].edge;
        place[steps[k].node] = -1;
    }
    int count = 0;
    place[top] = count;
    clades[count++] = (clade){.parent = -1, .sequence = -1};
    for (int leaf = 0; leaf < self->leaves; leaf++) {
        for (int v = leaf; place[v] < 0;) {
            int above = tree_across(self, up[v], v);
            while (above != top && tree_edge_is_collapsed(self, up[above]))
                above = tree_across(self, up[above], above);
            place[v] = count++;
            clades[place[v]] = (clade){.parent = place[above] >= 0 ? place[above] : count,
                                       .sequence = v == leaf ? leaf : -1,
                                       .length = self->edges[up[v]].length};
            v = above;
        }
    }
    return count;
}

void newick_write(output *out, const tree *self, const family *sequences)
{
    const newick_style style = {out, sequences, true};
    if (self->leaves <= 2) {
        const double half = tree_length(self) / 2;
        const clade halves[] = {{-1, -1, 0, 0}, {0, 0, half, 0}, {0, 1, half, 0}};
        write_clades(style, &(clade_tree){self->leaves + 1, halves});
        return;
    }
    const size_t nodes = (size_t)self->node_count;
    clade *clades =
        output_scratch(out, nodes * (sizeof(clade) + sizeof(tree_step) + 2 * sizeof(int)));
    if (clades == NULL)
        return;
    tree_step *steps = (tree_step *)(clades + nodes);
    int *up = (int *)(steps + nodes);
    const int count = list_clades(self, clades, steps, up, up + nodes);
    write_clades(style, &(clade_tree){count, clades});
}
