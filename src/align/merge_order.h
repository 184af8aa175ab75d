/* The order in which a progressive alignment merges sequences, by average linkage: at each step,
 * the two groups whose links have the highest mean expected accuracy. */
#ifndef BF_ALIGN_MERGE_ORDER_H
#define BF_ALIGN_MERGE_ORDER_H
#include "align/match_probabilities.h"
#include "core/random.h"

/* Sequences are nodes 0 to N - 1, and each merge makes the next node. */
typedef struct {
    int children[2]; /* the one with the lowest sequence first */
    int first, size; /* its sequences, in `leaves` */
} merge_node;

typedef struct {
    merge_node *nodes;
    int *leaves;
    int *position; /* of each sequence in `leaves` */
} merge_order;

/* `rng` perturbs the order, and may be null. Check the pool afterwards. */
merge_order merge_order_find(const match_probabilities *probabilities, gsl_rng *rng, pool *memory);

static inline bool merge_order_holds(const merge_order *self, int node, int s)
{
    const int offset = self->position[s] - self->nodes[node].first;
    return offset >= 0 && offset < self->nodes[node].size;
}

#endif
