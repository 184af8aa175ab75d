/* Posterior match probabilities with iterated probabilistic consistency (Do et al. 2005, Genome
 * Research 15:330). Each round runs the pair HMM on every compared pair of sequences, with scores
 * drawn from all the matches of the round before. */
#ifndef BF_ALIGN_MATCH_ROUNDS_H
#define BF_ALIGN_MATCH_ROUNDS_H
#include "align/pairwise/match_weights.h"
#include "align/pairwise/matcher.h"

/* Folds the sequences and chooses which to compare. Free it even on failure. */
bf_status matcher_init(matcher *self, const family *sequences, const knowledge *known, workers crew,
                       bf_error *err);

/* One round. Afterwards the match features are ready for the next; after the last, only
 * PAIRING_SHARED. */
bf_status matcher_advance(matcher *self, const round_weights *weights, bf_error *err);

/* All rounds, with the shipped weights. */
bf_status matcher_run(matcher *self, bf_error *err);

#endif
