/* Fits the pair HMM's weights to trusted alignments. Each round of matching is a conditional random
 * field (as in CONTRAlign: Do, Gross and Batzoglou 2006). Its weights minimise the squared error of
 * its match probabilities, given what the fitted rounds before it have found. */
#ifndef BF_TRAIN_TRAIN_MATCHING_H
#define BF_TRAIN_TRAIN_MATCHING_H
#include "align/pairwise/match_weights.h"
#include "formats/input/input.h"

bf_status train_matching(const input *trusted, int count, round_weights weights[MATCH_ROUNDS],
                         bf_error *err);

#endif
