/* How often a cut is worth realigning. A side seldom moves if it is surely aligned with its links
 * across the cut, or has many of them. Both are known without the alignment, so skipping such cuts
 * at random needs no Hastings ratio. */
#ifndef BF_MOVES_ALIGNMENT_REALIGN_EFFORT_H
#define BF_MOVES_ALIGNMENT_REALIGN_EFFORT_H
#include "moves/alignment/realign_counts.h"

/* By link: how uncertain its precomputed matches are, where the mean over the links is 1. */
const double *realign_link_doubts(const target *posterior, pool *memory);

/* The chance of realigning a cut with these crossing links. */
double realign_chance(const target *posterior, const double *doubts, const row_set *crossing);

/* Sets each edge's weight to the share of the leaves on its smaller side, and returns their sum. */
double realign_clade_weights(const tree *phylogeny, tree_step *steps, double *weights);

#endif
