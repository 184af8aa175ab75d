#include "core/tree.h"

#include <stdlib.h>
#include <string.h>

bf_status tree_init(tree *self, int leaves, bf_error *err)
{
    const int edges = tree_edges_for(leaves);
    *self = (tree){.leaves = leaves, .node_count = edges + 1, .edge_count = edges};
    self->nodes = calloc((size_t)self->node_count, sizeof *self->nodes);
    self->edges = calloc((size_t)self->node_count, sizeof *self->edges); /* never size 0 */
    if (self->nodes == NULL || self->edges == NULL) {
        tree_free(self);
        return error_memory(err);
    }
    tree_disconnect(self);
    return BF_OK;
}

void tree_free(tree *self)
{
    free(self->nodes);
    free(self->edges);
    *self = (tree){0};
}

void tree_copy(tree *to, const tree *from)
{
    memcpy(to->nodes, from->nodes, sizeof *from->nodes * from->node_count);
    memcpy(to->edges, from->edges, sizeof *from->edges * from->edge_count);
}

bool tree_identical(const tree *a, const tree *b)
{
    const size_t edge_bytes = sizeof *a->edges * a->edge_count;
    return memcmp((const void *)a->edges, (const void *)b->edges, edge_bytes) == 0 &&
           memcmp(a->nodes, b->nodes, sizeof *a->nodes * a->node_count) == 0;
}

void tree_disconnect(tree *self)
{
    for (int v = 0; v < self->node_count; v++)
        self->nodes[v] = (tree_node){.edge = {NO_EDGE, NO_EDGE, NO_EDGE}};
}

void tree_connect(tree *self, int edge, int a, int b, double length)
{
    self->edges[edge] = (tree_edge){{a, b}, length};
    for (int end = 0; end < 2; end++) {
        int *places = self->nodes[self->edges[edge].node[end]].edge;
        places[places[0] == NO_EDGE ? 0 : places[1] == NO_EDGE ? 1 : 2] = edge;
    }
}

double tree_length(const tree *self)
{
    double sum = 0;
    for (int e = 0; e < self->edge_count; e++)
        sum += self->edges[e].length;
    return sum;
}

int tree_walk(const tree *self, int node, int edge, tree_step *steps)
{
    int count = 0;
    steps[count++] = (tree_step){node, edge};
    for (int at = 0; at < count; at++) {
        const tree_step step = steps[at];
        for (int k = 0; k < 3; k++) {
            const int next = self->nodes[step.node].edge[k];
            if (next != NO_EDGE && next != step.edge)
                steps[count++] = (tree_step){tree_across(self, next, step.node), next};
        }
    }
    return count;
}

void tree_number_polytomies(tree *self, tree_step *steps)
{
    const int count = tree_walk(self, 0, NO_EDGE, steps);
    for (int k = 1; k < count; k++) {
        const tree_step step = steps[k];
        const int above = tree_across(self, step.edge, step.node);
        self->nodes[step.node].polytomy = 0;
        if (!tree_edge_is_collapsed(self, step.edge))
            continue;
        if (self->nodes[above].polytomy == 0)
            self->nodes[above].polytomy = above;
        self->nodes[step.node].polytomy = self->nodes[above].polytomy;
    }
}
