/* The score of each column pair for every choice of cells at its two fixed-side items. */
#ifndef BF_MOVES_ALIGNMENT_REALIGN_PAIRS_H
#define BF_MOVES_ALIGNMENT_REALIGN_PAIRS_H
#include "moves/alignment/realign_band.h"

typedef struct realign_pairs realign_pairs;

realign_pairs *realign_pairs_create(const target *posterior, pool *memory);

/* Scores the pairs that have a choice at either end. */
void realign_pairs_prepare(realign_pairs *self, const realign_split *split,
                           const realign_matches *matches, const item_cells *cells,
                           markov_chain *chain);

/* out[a * stride + b], for cell a of the pair's 5' item and cell b of its 3' item. */
void realign_pairs_table(const realign_pairs *self, const item_cells *cells, int left, int right,
                         int stride, float *out);

#endif
