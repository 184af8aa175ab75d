/* The consensus tree as a phylogram. Without a root, it hangs from its most central node. */
#include "report/figures/figures.h"
#include "report/palette.h"

#define TREE_WIDTH 520.0
#define ROOT_STUB 8.0
#define SUPPORT_SIZE 8.5

typedef struct {
    clade edge; /* to the parent, once the tree hangs from its new top */
    double depth;
    int leaves;
    int next_row; /* for the next child to take */
    double y;
    double first_y, last_y; /* of the children */
} branch;

typedef struct {
    int count;
    double row_height;
    branch *nodes;
    int *order; /* parents first */
} phylogram;

/* Turns round the edges between `top` and the old top, and lists the nodes anew. */
static void hang_from(phylogram *self, const clade_tree *source, int top)
{
    for (int node = 0; node < self->count; node++)
        self->nodes[node] = (branch){.edge = source->nodes[node], .leaves = -1};
    int listed = 0;
    for (int node = top, below = -1; node >= 0; below = node, node = source->nodes[node].parent) {
        clade *edge = &self->nodes[node].edge;
        edge->parent = below;
        edge->length = below < 0 ? 0 : source->nodes[below].length;
        edge->support = below < 0 ? 0 : source->nodes[below].support;
        self->nodes[node].leaves = 0;
        self->order[listed++] = node;
    }
    for (int node = 0; node < self->count; node++)
        if (self->nodes[node].leaves < 0)
            self->order[listed++] = node;
    for (int k = 0; k < self->count; k++) {
        branch *node = &self->nodes[self->order[k]];
        node->leaves = node->edge.sequence >= 0;
        node->depth = k == 0 ? 0 : self->nodes[node->edge.parent].depth + node->edge.length;
    }
}

static int deepest(const phylogram *self)
{
    int found = 0;
    for (int node = 1; node < self->count; node++)
        if (self->nodes[node].depth > self->nodes[found].depth)
            found = node;
    return found;
}

/* The inner node nearest to the middle of the longest path. */
static int central_node(phylogram *self, const clade_tree *source)
{
    hang_from(self, source, 0);
    hang_from(self, source, deepest(self));
    const int end = deepest(self);
    const double middle = self->nodes[end].depth / 2;
    int best = 0;
    double least_offset = INFINITY;
    for (int node = end; node >= 0; node = self->nodes[node].edge.parent) {
        const double offset = fabs(self->nodes[node].depth - middle);
        if (self->nodes[node].edge.sequence < 0 && offset < least_offset) {
            least_offset = offset;
            best = node;
        }
    }
    return best;
}

static void assign_rows(phylogram *self)
{
    for (int k = self->count - 1; k > 0; k--) {
        const branch *node = &self->nodes[self->order[k]];
        self->nodes[node->edge.parent].leaves += node->leaves;
    }
    for (int k = 0; k < self->count; k++) {
        branch *node = &self->nodes[self->order[k]];
        if (k > 0) {
            node->next_row = self->nodes[node->edge.parent].next_row;
            self->nodes[node->edge.parent].next_row += node->leaves;
        }
        node->first_y = INFINITY;
        node->last_y = -INFINITY;
    }
    for (int k = self->count - 1; k >= 0; k--) {
        branch *node = &self->nodes[self->order[k]];
        node->y = node->edge.sequence >= 0 ? node->next_row * self->row_height
                                           : (node->first_y + node->last_y) / 2;
        if (k == 0)
            break;
        branch *parent = &self->nodes[node->edge.parent];
        parent->first_y = min_real(parent->first_y, node->y);
        parent->last_y = max_real(parent->last_y, node->y);
    }
}

static void write_branches(markup *m, const phylogram *self, double scale)
{
    svg_path lines = {m, INK, 1.1, false};
    for (const branch *node = self->nodes; node < self->nodes + self->count; node++) {
        const double x = node->depth * scale;
        path_segment(&lines, (point){x - node->edge.length * scale, node->y}, (point){x, node->y});
        if (node->edge.sequence < 0)
            path_segment(&lines, (point){x, node->first_y}, (point){x, node->last_y});
    }
    path_end(&lines);
}

static void write_support(markup *m, const branch *node, double scale)
{
    const point at = {node->depth * scale, node->y};
    svg_path dot = {m, grades[grade_of(node->edge.support)].colour, 7, false};
    path_dot(&dot, at);
    path_end(&dot);
    /* On a short edge the number would cross the parent's line; the dot's colour must do. */
    if (node->edge.length * scale < svg_text_width("0.00", SUPPORT_SIZE) + 5)
        return;
    svg_open_text(m, (point){at.x - 4.5, at.y - 5.5}, SUPPORT_SIZE);
    markup_format(m, "%.2f", node->edge.support);
    markup_close(m);
}

static void write_tree(markup *m, const phylogram *self, const summary *result, const char *note)
{
    const family *sequences = result->family;
    const double scale = TREE_WIDTH / max_real(self->nodes[deepest(self)].depth, 1e-9);
    const double foot = sequences->count * self->row_height + 6;
    box bounds = {{-ROOT_STUB, -self->row_height / 2}, {TREE_WIDTH + 20, foot + 3 * LEGEND_ROW}};
    for (const branch *node = self->nodes; node < self->nodes + self->count; node++)
        if (node->edge.sequence >= 0)
            bounds.high.x = max_real(
                bounds.high.x,
                node->depth * scale + 5 +
                    svg_name_width(sequences->sequences[node->edge.sequence].name, FONT_SIZE));
    svg_begin(m, "Consensus tree", bounds);
    write_branches(m, self, scale);
    if (result->rooted)
        svg_rectangle(m, box_around((point){-ROOT_STUB / 2, self->nodes[0].y}, ROOT_STUB / 2, 0.55),
                      INK);
    for (const branch *node = self->nodes; node < self->nodes + self->count; node++) {
        if (node->edge.sequence < 0)
            continue;
        svg_open_text(m, (point){node->depth * scale + 5, node->y}, FONT_SIZE);
        svg_name(m, sequences->sequences[node->edge.sequence].name);
        markup_close(m);
    }
    svg_font(m, SUPPORT_SIZE, GREY, "end");
    for (const branch *node = self->nodes; node < self->nodes + self->count; node++)
        if (node->edge.sequence < 0 && node->edge.parent >= 0 && !isnan(node->edge.support))
            write_support(m, node, scale);
    markup_close(m);
    legend_draw(m, (point){0, foot}, "Probability of the edge", NULL);
    svg_scale_bar(m, (point){LEGEND_WIDTH, foot + 17}, scale, "substitutions/site");
    svg_label(m, (point){190, foot + 38}, "start", note);
    svg_label(m, (point){3, foot + 38}, "start",
              result->rooted ? "Rooted on the outgroup." : "Unrooted; drawn from its middle.");
    markup_close(m);
}

void figure_tree(markup *m, const summary *result, const char *note)
{
    pool memory = {0};
    phylogram self = {.count = result->tree.count,
                      .row_height = result->family->count > 40 ? 12 : 17,
                      .nodes = POOL_NEW(&memory, branch, result->tree.count),
                      .order = POOL_NEW(&memory, int, result->tree.count)};
    if (markup_has_memory(m, &memory)) {
        hang_from(&self, &result->tree, result->rooted ? 0 : central_node(&self, &result->tree));
        assign_rows(&self);
        write_tree(m, &self, result, note);
    }
    pool_free(&memory);
}
