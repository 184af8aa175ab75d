/* Fits the pair HMM's weights to trusted alignments. Each round of matching is a conditional random
 * field (as in CONTRAlign: Do, Gross and Batzoglou 2006), given what the fitted rounds before it
 * have found. Global alignments are fitted to the squared error of their match probabilities, and
 * local ones by maximum likelihood. */
#ifndef BF_TRAIN_TRAIN_MATCHING_H
#define BF_TRAIN_TRAIN_MATCHING_H
#include "align/pairwise/match_weights.h"
#include "formats/input/input.h"

typedef struct {
    const input *trusted; /* in which residues share a column only if they are homologous */
    int count;
    bool is_local;
    int threads; /* which do not change the result */
} matching_examples;

bf_status train_matching(const matching_examples *examples, round_weights weights[MATCH_ROUNDS],
                         bf_error *err);

#endif
