/* How far independent runs agree. Disagreement between probabilities p and q is
 * sum |p - q| / sum (p + q): 0 if they are equal or both empty, 1 if they share nothing. */
#ifndef BF_DIAGNOSTICS_AGREEMENT_H
#define BF_DIAGNOSTICS_AGREEMENT_H
#include "summary/tally.h"

enum { WORST_SEQUENCES = 3 };

/* Pairs (i, j) to (i + length - 1, j - length + 1) of one sequence, from 0. */
typedef struct {
    int sequence;
    int i, j;
    int length;       /* 0 if the runs agree on every pair */
    double low, high; /* its mean probability in the two runs that differ most */
} disputed_helix;

typedef struct {
    int sequence;
    double disagreement;
} disputed_sequence;

typedef struct {
    /* Of the two runs that differ most. */
    double pairs;
    double matches; /* aligned residues */

    /* Means over all choices of two runs. */
    double mean_pairs;
    double mean_matches;

    disputed_helix helix;
    disputed_sequence sequences[WORST_SEQUENCES]; /* by aligned residues, the worst first */
    int sequence_count;

    /* Standard deviation between runs of a split's frequency, over the inner splits that reach
     * 10% in some run. Both are 0 if there are none. */
    double mean_split_spread;
    double max_split_spread;
    int split_count;
} agreement;

/* Needs two tallies or more, of one family, each with a sample. */
bf_status agreement_measure(const tally *const *runs, int count, agreement *out, bf_error *err);

#endif
