/* The order in which a progressive alignment merges sequences, by average linkage: at each step,
 * the two groups whose links have the highest mean expected accuracy. */
#ifndef BF_ALIGN_MERGE_ORDER_H
#define BF_ALIGN_MERGE_ORDER_H
#include "align/match_probabilities.h"
#include "core/random.h"

/* Sequences are nodes 0 to N - 1, and each merge makes the next node. The last has no parent. */
typedef struct {
    int parent;
    int first_child; /* the one with the lowest sequence */
} merge_node;

/* `rng` perturbs the order, and may be null. Check the pool afterwards. */
merge_node *merge_order_find(const match_probabilities *probabilities, gsl_rng *rng, pool *memory);

#endif
