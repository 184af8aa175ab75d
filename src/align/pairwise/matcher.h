/* What the rounds of pairwise matching (align/match_rounds.h) keep of each sequence, and of each
 * pair of sequences that is compared. */
#ifndef BF_ALIGN_PAIRWISE_MATCHER_H
#define BF_ALIGN_PAIRWISE_MATCHER_H
#include "align/pairwise/match_weights.h"
#include "core/knowledge.h"
#include "core/parallel.h"
#include "core/precomputed.h"
#include "core/sparse_build.h"

/* Pair probabilities, seen from the 5' base and from the 3' base. */
typedef struct {
    sparse_matrix down, up;
} pairing;

typedef struct {
    sparse_matrix folded; /* McCaskill */
    pairing pairings[PAIRINGS];
    double weight;
    pool memory;

    /* Made anew for each round, as are the pairings from PAIRING_SHARED on. */
    float *match_features; /* MATCH_FEATURES rows, `stride` apart */
    int stride;
    float *in_helix; /* at each boundary: how likely it is to lie between paired bases */
    pool round_memory;
} matched_sequence;

typedef struct {
    sparse_matrix from[2];    /* with the rows of a, and of b; no rows before the first round */
    double identity;          /* expected share of equal bases among the matches */
    double expected_accuracy; /* expected share of the shorter sequence that is matched correctly */

    pool memory;
} match_result;

typedef struct {
    int a, b;        /* a < b */
    int adjacencies; /* in the guide tree's circular orders */
    match_result now, next;
} comparison;

typedef struct {
    const family *family;
    const knowledge *knowledge; /* may be null */
    workers crew;
    double flushness; /* near 1 if the family is trimmed, so that all its ends align */
    int rounds_done;
    matched_sequence *sequences;
    comparison *comparisons;
    int comparison_count;
    int *comparison_of; /* N x N: an index plus 1, or 0 */
    tree tree;          /* the guide tree, from the second round on */
    double effective_count, distinct_count;
    pool memory;
} matcher;

void matcher_free(matcher *self);

/* Has a and b compared from the next round on, unless they are already. */
void matcher_compare(matcher *self, int a, int b);

/* Null if the two are not compared. */
static inline const comparison *matcher_find(const matcher *self, int a, int b)
{
    const int index = self->comparison_of[a * self->family->count + b];
    return index > 0 ? &self->comparisons[index - 1] : NULL;
}

/* The same, but null too until they have been through a round. */
static inline const match_result *matcher_result(const matcher *self, int a, int b)
{
    const comparison *found = matcher_find(self, a, b);
    return found != NULL && found->now.from[0].rows > 0 ? &found->now : NULL;
}

/* The comparisons as links of weight 1 that borrow their matrices. Null on failure. */
sequence_pair *matcher_links(const matcher *self, pool *memory);

#endif
