/* The graph is made by a sweep round the circle. It keeps the path from sequence 0 to the current
 * sequence, which has one edge for each split that separates the two. An edge must reach the end
 * of the path before it can be dropped, and each edge that it passes on the way adds a box. */
#include "report/layout/network.h"

#include <stdlib.h>

#include "report/layout/circular.h"
#include "summary/split_counts.h"

typedef struct {
    int first, last, split;
} arc;

typedef struct {
    network *graph;
    int depth;
    int *splits;   /* of the path's edges */
    int *vertices; /* one more than the edges */
} sweep;

static int compare_arcs(const void *left, const void *right)
{
    const arc *a = left;
    const arc *b = right;
    if (a->first != b->first)
        return a->first - b->first;
    return a->last != b->last ? b->last - a->last : a->split - b->split;
}

/* Returns the number of splits that can be drawn, and lists them in `arcs`. */
static int choose_splits(network *self, const tree_split *splits, int count, arc *arcs,
                         pool *memory)
{
    circular_orders *orders = circular_create(self->leaves, memory);
    bool *marked = POOL_NEW(memory, bool, self->leaves);
    if (memory->failed)
        return 0;
    int kept = 0;
    for (int split = 0; split < count; split++) {
        for (int leaf = 0; leaf < self->leaves; leaf++)
            marked[leaf] = side_has(splits[split].side, leaf);
        if (circular_require(orders, marked))
            arcs[kept++].split = split;
    }
    circular_pick(orders, self->order);
    for (arc *next = arcs; next < arcs + kept; next++) {
        while (!side_has(splits[next->split].side, self->order[next->first]))
            next->first++;
        next->last = next->first + splits[next->split].size - 1;
        self->first[next->split] = next->first;
        self->last[next->split] = next->last;
    }
    qsort(arcs, (size_t)kept, sizeof *arcs, compare_arcs);
    self->left_out = count - kept;
    return kept;
}

static size_t count_conflicts(const arc *arcs, int count)
{
    size_t conflicts = 0;
    for (int a = 0; a < count; a++)
        for (int b = a + 1; b < count && arcs[b].first <= arcs[a].last; b++)
            conflicts += arcs[b].last > arcs[a].last;
    return conflicts;
}

static void add_edge(network *self, int from, int to, int split)
{
    self->edges[self->edge_count++] = (network_edge){from, to, split};
}

/* Makes a new vertex the end of the path's edge k. */
static void branch_off(sweep *self, int k, int split)
{
    self->splits[k] = split;
    self->vertices[k + 1] = self->graph->vertex_count++;
    add_edge(self->graph, self->vertices[k], self->vertices[k + 1], split);
}

static void drop_edge(sweep *self, int k)
{
    const int split = self->splits[k];
    for (; k + 1 < self->depth; k++) {
        branch_off(self, k, self->splits[k + 1]);
        add_edge(self->graph, self->vertices[k + 1], self->vertices[k + 2], split);
    }
    self->depth--;
}

bool network_build(const tree_split *splits, int count, int leaves, pool *memory, network *out)
{
    *out = (network){.leaves = leaves,
                     .order = POOL_NEW(memory, int, leaves),
                     .first = POOL_NEW(memory, int, count),
                     .last = POOL_NEW(memory, int, count),
                     .vertex_count = 1,
                     .vertex_of = POOL_NEW(memory, int, leaves)};
    arc *arcs = POOL_NEW(memory, arc, count);
    const int kept = choose_splits(out, splits, count, arcs, memory);
    out->edges = POOL_NEW(memory, network_edge, kept + 2 * count_conflicts(arcs, kept));
    sweep path = {out, 0, POOL_NEW(memory, int, kept), POOL_NEW(memory, int, kept + 1)};
    if (memory->failed)
        return false;
    const arc *next = arcs;
    for (int place = 1; place < leaves; place++) {
        for (; next < arcs + kept && next->first == place; next++)
            branch_off(&path, path.depth++, next->split);
        out->vertex_of[out->order[place]] = path.vertices[path.depth];
        for (int k = path.depth - 1; k >= 0; k--)
            if (out->last[path.splits[k]] == place)
                drop_edge(&path, k);
    }
    return true;
}

point network_direction(const network *self, double place)
{
    return point_at_angle(M_PI + 2 * M_PI * place / self->leaves);
}

void network_place(const network *self, const double *lengths, point *vertices)
{
    vertices[0] = (point){0, 0};
    for (const network_edge *edge = self->edges; edge < self->edges + self->edge_count; edge++) {
        const double middle = (self->first[edge->split] + self->last[edge->split]) / 2.0;
        vertices[edge->to] =
            point_step(vertices[edge->from], network_direction(self, middle), lengths[edge->split]);
    }
}
