#include "align/guide_tree.h"

#include <math.h>

#include "align/decode.h"
#include "align/neighbour_join.h"
#include "align/pairwise/distances.h"
#include "core/numbers.h"

#include "screen/tune.h"
/* The distance at which a sequence is half of a near copy. */
#define NEAR_COPY T(near, 0.1)

/* A sequence's weight is 1 / its summed similarity to all, where similarity at distance d is exp(-4
 * d). The sum of these weights is the effective number of sequences. */
static void weigh_sequences(matcher *self, const double *distances)
{
    const int count = self->family->count;
    self->effective_count = 0;
    for (int a = 0; a < count; a++) {
        double copies = 0, near_copies = 0;
        for (int b = 0; b < count; b++) {
            copies += exp(-4 * distances[a * count + b]);
            near_copies += 1 / (1 + pow(distances[a * count + b] / NEAR_COPY, 4));
        }
        self->distinct_count += 1 / near_copies;
        self->sequences[a].weight = 1 / copies;
        self->effective_count += 1 / copies;
    }
    for (int a = 0; a < count; a++)
        self->sequences[a].weight /= self->effective_count;
}

/* Lists the leaves as met on a walk around the tree. Each `variant` below 4 turns the inner nodes
 * in another way. `stack` has room for the nodes. */
static void circular_order(const tree *self, int variant, tree_step *stack, int *order)
{
    /* Each pattern turns a node in two of the four variants, and any two are uncorrelated. */
    static const unsigned patterns[] = {0x3, 0x5, 0x6, 0xC, 0xA, 0x9};
    const int first_edge = self->nodes[0].edge[0];
    int depth = 0, placed = 0;
    order[placed++] = 0;
    if (first_edge != NO_EDGE)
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

/* CIRCULAR_ORDERS orders of the leaves, each followed by its first leaf again. Null on failure. */
static int *closed_orders(const tree *guide_tree, pool *memory)
{
    const int count = guide_tree->leaves;
    int *orders = POOL_NEW(memory, int, CIRCULAR_ORDERS *(count + 1));
    tree_step *stack = POOL_NEW(memory, tree_step, guide_tree->node_count);
    if (memory->failed)
        return NULL;
    for (int variant = 0; variant < CIRCULAR_ORDERS; variant++) {
        int *order = orders + variant * (count + 1);
        circular_order(guide_tree, variant, stack, order);
        order[count] = order[0];
    }
    return orders;
}

bf_status guide_tree_build(matcher *self, bf_error *err)
{
    const int count = self->family->count;
    pool memory = {0};
    alignment columns = {0};
    const match_probabilities probabilities = {self->family, matcher_links(self, &memory),
                                               self->comparison_count, self->knowledge,
                                               self->crew.watch};
    bf_status status =
        memory.failed ? error_memory(err) : decode_rough_alignment(&probabilities, &columns, err);
    if (status != BF_OK)
        goto cleanup;
    double *distances = alignment_distances(&columns, self->family, &memory);
    status = distances == NULL ? error_memory(err) : tree_init(&self->tree, count, err);
    if (status != BF_OK)
        goto cleanup;
    weigh_sequences(self, distances);
    status = neighbour_join(distances, &self->tree, err);
    if (status != BF_OK)
        goto cleanup;
    const int *orders = closed_orders(&self->tree, &memory);
    if (orders == NULL)
        status = error_memory(err);
    /* Every order starts at leaf 0, so the step from one order to the next joins nothing. */
    for (int k = 1; orders != NULL && k < CIRCULAR_ORDERS * (count + 1); k++)
        matcher_compare(self, orders[k - 1], orders[k]);
cleanup:
    alignment_free(&columns);
    pool_free(&memory);
    return status;
}

int *guide_tree_adjacencies(const matcher *self, pool *memory)
{
    int *adjacencies = POOL_NEW(memory, int, self->comparison_count);
    const int *orders = closed_orders(&self->tree, memory);
    if (memory->failed)
        return NULL;
    for (int k = 1; k < CIRCULAR_ORDERS * (self->family->count + 1); k++)
        if (orders[k - 1] != orders[k])
            adjacencies[matcher_find(self, orders[k - 1], orders[k]) - self->comparisons]++;
    return adjacencies;
}
