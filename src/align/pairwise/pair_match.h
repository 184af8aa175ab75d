/* One round of matching for one pair of sequences. */
#ifndef BF_ALIGN_PAIRWISE_PAIR_MATCH_H
#define BF_ALIGN_PAIRWISE_PAIR_MATCH_H

#include "align/pairwise/matcher.h"
#include "align/pairwise/strip_builder.h"

/* One for each thread. */
typedef struct {
    const matcher *matcher;
    const strip_sums *sums;
    strip_builder strips;
    pair_hmm hmm;
    float *row_weights; /* for each residue of a: the weight of each feature of b */
    pool memory;

    /* Of the pair at hand. */
    const comparison *pair;
    double closeness; /* their identity, centred and scaled; 0 while it is unknown */

    sparse_matrix consistency_features[CONSISTENCY_FEATURES];
    pool pair_memory;
} pair_match;

/* False on failure; free it either way. */
bool pair_match_init(pair_match *self, const matcher *owner, bool count_gaps);
void pair_match_free(pair_match *self);

/* Gathers the consistency features for a pair and lays the band around them. False if memory ran
 * out. */
bool pair_match_prepare(pair_match *self, const comparison *pair);

/* Fills in the HMM's gap factors and odds. */
void pair_match_score(pair_match *self, const round_weights *weights);

/* Collects the probabilities after pair_hmm_run(), with the rows of a only. False if memory ran
 * out. */
bool pair_match_collect(pair_match *self, match_result *out);

void consistency_powers(float consistency, float powers[CONSISTENCY_POWERS]);

#endif
