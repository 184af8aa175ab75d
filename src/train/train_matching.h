/* Fits the pair HMM's weights to trusted alignments. Each round of matching is a conditional random
 * field (as in CONTRAlign: Do, Gross and Batzoglou 2006), given what the fitted rounds before it
 * have found. It is fitted to the squared error of its match probabilities. */
#ifndef BF_TRAIN_TRAIN_MATCHING_H
#define BF_TRAIN_TRAIN_MATCHING_H
#include "align/pairwise/match_weights.h"
#include "formats/input/input.h"

typedef struct {
    const input *trusted; /* in which residues share a column only if they are homologous */
    int count;

    int threads; /* which do not change the result */
} matching_examples;

bf_status train_matching(const matching_examples *examples, round_weights weights[MATCH_ROUNDS],
                         bf_error *err);

#endif
