/* The precomputed data, which the trained model scores and from which runs start. It depends on the
 * ungapped sequences and the user's knowledge alone, never on a seed or a state, so that a state
 * has one score. align/precompute.h makes it. */
#ifndef BF_CORE_PRECOMPUTED_H
#define BF_CORE_PRECOMPUTED_H
#include "core/pool.h"
#include "core/sparse.h"
#include "core/tree.h"

typedef struct {
    sparse_matrix pairs;        /* McCaskill probabilities of (i, j), i < j */
    float *opens;               /* probability that a position pairs downstream */
    float *closes;              /* ... upstream */
    sparse_matrix shared_pairs; /* `pairs` averaged with those of the other sequences */
    double weight;              /* lower among near copies; the weights sum to 1 */
} precomputed_sequence;

/* Two sequences that are neighbours in at least one of CIRCULAR_ORDERS circular orders of the guide
 * tree's leaves. Summing over links costs O(N) and covers every edge of that tree equally. */
enum { CIRCULAR_ORDERS = 4 };
typedef struct {
    int a, b;              /* a < b */
    double weight;         /* adjacencies / (2 CIRCULAR_ORDERS): a sequence's links sum to 1 */
    double distance;       /* expected substitutions a site, at most 2 */
    sparse_matrix matches; /* probability that position i of a aligns with j of b */
} sequence_pair;

typedef struct {
    precomputed_sequence *sequences;
    sequence_pair *links;
    int link_count;
    sequence_pair *compared; /* the links and more, each of weight 1: all pairs in a small family */
    int compared_count;
    double effective_count; /* 1 for identical sequences, N for unrelated ones */
    tree tree;
    pool memory;
} precomputed_data;

#endif
