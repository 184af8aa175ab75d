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
    /* By position: the summed weight of the sequences that have begun by here, and of those that
     * have not ended before here. Below 1 where fragments lack an end. */
    float *begun, *unfinished;
    double least_coverage; /* of any part of it; never under its own weight */
    /* The residues before and after this stretch are its margins, which may belong to a flank. */
    int sure_from, sure_to;
    int *site; /* by position: its site among the witnesses, or negative; null without those */
} precomputed_sequence;

/* How far position i lies out in a margin; 0 between the margins. */
static inline int margin_depth(const precomputed_sequence *self, int i)
{
    return i < self->sure_from  ? self->sure_from - i
           : i >= self->sure_to ? i + 1 - self->sure_to
                                : 0;
}

/* The share of the family that has both ends of a pair (i, j), with the two ends of a sequence
 * taken as independent. */
static inline float pair_coverage(const precomputed_sequence *self, int i, int j)
{
    const float coverage = self->begun[i] * self->unfinished[j];
    return coverage > self->least_coverage ? coverage : (float)self->least_coverage;
}

/* Two sequences that are neighbours in at least one of CIRCULAR_ORDERS circular orders of the guide
 * tree's leaves. Summing over links costs O(N) and covers every edge of that tree equally. */
enum { CIRCULAR_ORDERS = 4 };
typedef struct {
    int a, b;              /* a < b */
    double weight;         /* adjacencies / (2 CIRCULAR_ORDERS): a sequence's links sum to 1 */
    double distance;       /* expected substitutions a site, at most 2 */
    sparse_matrix matches; /* probability that position i of a aligns with j of b */
} sequence_pair;

/* What all members of a deep family say of each pair of sites (screen/witnesses.h). A code is the
 * level of their covariation, from 0. */
enum { WITNESS_CODES = 5 };
typedef struct {
    int sites;
    uint8_t *codes;
    double strength; /* from 0 to 1, as the members that are not sampled grow in number */
} witness_table;

static inline size_t witness_place(int a, int b)
{
    return (size_t)b * (size_t)(b - 1) / 2 + (size_t)a;
}

/* For the positions i < j of a sequence. */
static inline int witness_code(const witness_table *self, const precomputed_sequence *own, int i,
                               int j)
{
    return own->site == NULL || own->site[i] < 0 || own->site[j] <= own->site[i]
               ? 0
               : self->codes[witness_place(own->site[i], own->site[j])];
}

typedef struct {
    precomputed_sequence *sequences;
    sequence_pair *links;
    int link_count;
    sequence_pair *compared; /* the links and more, each of weight 1: all pairs in a small family */
    int compared_count;
    double effective_count; /* 1 for identical sequences, N for unrelated ones */
    double distinct_count;  /* the same, but only near copies count as one */
    witness_table witnesses;
    tree tree;
    pool memory;
} precomputed_data;

#endif
