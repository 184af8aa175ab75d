/* Sequence annealing (Schwartz and Pachter 2007; Bradley, Pachter and Holmes 2008): leaving
 * doubtful residues unaligned. */
#ifndef BF_ALIGN_GAP_FACTOR_H
#define BF_ALIGN_GAP_FACTOR_H
#include "align/decode.h"
#include "core/structure.h"

/* Takes the columns of a decoded alignment apart and joins their residues again, most probable
 * first, while their matches are on average `gap_factor` times as likely right as wrong. The two
 * columns of a pair are joined in step, so both sides of a helix stay together, and the pair goes
 * to the largest group. Anchors hold. A factor of 0 changes nothing.
 *
 * Replaces *columns and *pairs (a structure over those columns) by wider ones; failure leaves them
 * as they were. */
bf_status gap_factor_apply(const match_probabilities *probabilities, double gap_factor,
                           alignment *columns, structure *pairs, bf_error *err);

#endif
