#include "align/guide_tree.h"

#include <math.h>

#include "align/decode.h"
#include "align/neighbour_join.h"
#include "align/pairwise/distances.h"
#include "core/numbers.h"

/* The distance at which a sequence is half of a near copy. */
static const double NEAR_COPY = 0.1;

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

static void link_leaves(matcher *self, int a, int b)
{
    matcher_compare(self, a, b);
    self->comparisons[matcher_find(self, a, b) - self->comparisons].adjacencies++;
}

/* Links each leaf with the next on a walk around the tree. Each `variant` below 4 turns the inner
 * nodes in another way. `stack` has room for the nodes. */
static void link_around(matcher *self, int variant, tree_step *stack)
{
    /* Each pattern turns a node in two of the four variants, and any two are uncorrelated. */
    static const unsigned patterns[] = {0x3, 0x5, 0x6, 0xC, 0xA, 0x9};
    const tree *guide = &self->tree;
    const int first_edge = guide->nodes[0].edge[0];
    int depth = 0, last_leaf = 0;
    stack[depth++] = (tree_step){tree_across(guide, first_edge, 0), first_edge};
    while (depth > 0) {
        const tree_step at = stack[--depth];
        if (at.node < guide->leaves) {
            link_leaves(self, last_leaf, at.node);
            last_leaf = at.node;
            continue;
        }
        const bool turned = patterns[at.node % COUNT_OF(patterns)] >> variant & 1;
        for (int k = 0; k < 3; k++) {
            const int edge = guide->nodes[at.node].edge[turned ? 2 - k : k];
            if (edge != at.edge)
                stack[depth++] = (tree_step){tree_across(guide, edge, at.node), edge};
        }
    }
    link_leaves(self, last_leaf, 0);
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
    tree_step *stack = POOL_NEW(&memory, tree_step, 2 * count);
    double *distances = alignment_distances(&columns, self->family, &memory);
    status = distances == NULL ? error_memory(err) : tree_init(&self->tree, count, err);
    if (status != BF_OK)
        goto cleanup;
    weigh_sequences(self, distances);
    status = neighbour_join(distances, &self->tree, err);
    for (int variant = 0; variant < CIRCULAR_ORDERS && count > 1 && status == BF_OK; variant++)
        link_around(self, variant, stack);
cleanup:
    alignment_free(&columns);
    pool_free(&memory);
    return status;
}
