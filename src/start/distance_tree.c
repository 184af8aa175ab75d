#include "start/distance_tree.h"

#include <math.h>

#include "core/alphabet.h"
#include "core/numbers.h"

static const double max_distance = 2, min_edge = 0.001;

double distance_of_identity(double identity)
{
    const double unchanged = (4 * identity - 1) / 3;
    return unchanged > 0 ? max_real(0, min_real(-0.75 * log(unchanged), max_distance))
                         : max_distance;
}

double *alignment_distances(const alignment *columns, const family *sequences, pool *memory)
{
    const int count = columns->rows, width = columns->columns;
    double *distances = POOL_NEW(memory, double, count *count);
    uint8_t *bases = POOL_NEW(memory, uint8_t, (size_t)count * (size_t)width);
    if (memory->failed)
        return NULL;
    for (int a = 0; a < count; a++) {
        const int16_t *row = alignment_row(columns, a);
        uint8_t *own = bases + (size_t)a * (size_t)width;
        for (int c = 0; c < width; c++)
            own[c] = row[c] == GAP ? BASES : mask_base(sequences->sequences[a].masks[row[c]]);
        for (int b = 0; b < a; b++) {
            const uint8_t *other = bases + (size_t)b * (size_t)width;
            int shared = 0, equal = 0;
            for (int c = 0; c < width; c++) {
                shared += (own[c] | other[c]) < BASES;
                equal += (own[c] < BASES) & (own[c] == other[c]);
            }
            distances[a * count + b] = distances[b * count + a] =
                distance_of_identity(shared > 0 ? (double)equal / shared : 0);
        }
    }
    return distances;
}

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

/* *first < *second. */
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
    forest rest = {distances, POOL_NEW(&memory, double, count), POOL_NEW(&memory, int, count),
                   count, count};
    if (memory.failed) {
        pool_free(&memory);
        return error_memory(err);
    }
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
    tree_connect(out, edge, rest.nodes[0], rest.nodes[1], max_real(distances[1], min_edge));
    pool_free(&memory);
    return BF_OK;
}

void tree_circular_order(const tree *self, int variant, tree_step *stack, int *order)
{
    /* Each pattern turns a node in two of the four variants, and any two are uncorrelated. */
    static const unsigned patterns[] = {0x3, 0x5, 0x6, 0xC, 0xA, 0x9};
    const int first_edge = self->nodes[0].edge[0];
    int depth = 0, placed = 0;
    order[placed++] = 0;
    stack[depth++] = (tree_step){tree_across(self, first_edge, 0), first_edge};
    while (depth > 0) {
        const tree_step at = stack[--depth];
        if (at.node < self->leaves) {
            order[placed++] = at.node;
            continue;
        }
        const bool turned = patterns[at.node % COUNT_OF(patterns)] >> variant & 1;
        for (int k = 0; k < 3; k++) {
            const int edge = self->nodes[at.node].edge[turned ? 2 - k : k];
            if (edge != at.edge)
                stack[depth++] = (tree_step){tree_across(self, edge, at.node), edge};
        }
    }
}
