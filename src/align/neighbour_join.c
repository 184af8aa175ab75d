#include "align/neighbour_join.h"

#include <math.h>

#include "core/numbers.h"
#include "core/pool.h"

static const double min_edge = 0.001;

/* The subtrees not yet joined fill the first `active` rows and columns of the matrix. */
typedef struct {
    double *distances, *totals;
    int *nodes;
    int size, active;
} forest;

static double *distances_from(const forest *self, int a)
{
    return self->distances + a * self->size;
}

/* *first < *second. Of equals, the first is taken. */
static void find_neighbours(const forest *self, int *first, int *second)
{
    double best = INFINITY;
    for (int b = 1; b < self->active; b++) {
        const double *row = distances_from(self, b);
        for (int a = 0; a < b; a++) {
            const double cost = (self->active - 2) * row[a] - self->totals[a] - self->totals[b];
            if (cost < best) {
                best = cost;
                *first = a;
                *second = b;
            }
        }
    }
}

/* The new subtree takes a's place, and the last one takes b's. */
static void replace_by_parent(forest *self, int a, int b, int parent)
{
    double *from_a = distances_from(self, a), *from_b = distances_from(self, b);
    const double between = from_a[b];
    self->totals[a] = 0;
    for (int c = 0; c < self->active; c++) {
        if (c == a || c == b)
            continue;
        const double joined = (from_a[c] + from_b[c] - between) / 2;
        self->totals[c] += joined - from_a[c] - from_b[c];
        self->totals[a] += joined;
        from_a[c] = distances_from(self, c)[a] = joined;
    }
    self->nodes[a] = parent;
    const int last = --self->active;
    for (int c = 0; c < last; c++)
        from_b[c] = distances_from(self, c)[b] = c == b ? 0 : distances_from(self, last)[c];
    self->nodes[b] = self->nodes[last];
    self->totals[b] = self->totals[last];
}

bf_status neighbour_join(double *distances, tree *out, bf_error *err)
{
    const int count = out->leaves;
    pool memory = {0};
    forest rest = {.distances = distances,
                   .totals = POOL_NEW(&memory, double, count),
                   .nodes = POOL_NEW(&memory, int, count),
                   .size = count,
                   .active = count};
    if (memory.failed)
        return pool_finish(&memory, BF_ERR_MEMORY, err);
    for (int a = 0; a < count; a++) {
        rest.nodes[a] = a;
        for (int b = 0; b < count; b++)
            rest.totals[a] += distances[a * count + b];
    }
    tree_disconnect(out);
    int edge = 0;
    for (int parent = count; rest.active > 2; parent++) {
        int a = 0, b = 1;
        find_neighbours(&rest, &a, &b);
        const double between = distances_from(&rest, a)[b];
        const double to_a = (between + (rest.totals[a] - rest.totals[b]) / (rest.active - 2)) / 2;
        tree_connect(out, edge++, rest.nodes[a], parent, max_real(to_a, min_edge));
        tree_connect(out, edge++, rest.nodes[b], parent, max_real(between - to_a, min_edge));
        replace_by_parent(&rest, a, b, parent);
    }
    if (count > 1)
        tree_connect(out, edge, rest.nodes[0], rest.nodes[1], max_real(distances[1], min_edge));
    pool_free(&memory);
    return BF_OK;
}
