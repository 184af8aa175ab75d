/* The part of the log posterior that a few neighbouring columns hold, as far as the terms' hooks
 * give it: their gaps, their matches and their pairs. It lacks the likelihood and the loops. It
 * reads each row and link once, whatever the alignment's width. */
#ifndef BF_MOVES_ALIGNMENT_BLOCK_SCORES_H
#define BF_MOVES_ALIGNMENT_BLOCK_SCORES_H
#include "posterior/target.h"

/* With a column on each side, a block fits the bits of a word. */
enum { WIDEST_BLOCK = 60 };

typedef struct block_scores block_scores;

block_scores *block_scores_create(const target *posterior, pool *memory);

/* How much more `to` scores than `from`. They differ only in columns `start` to `end` - 1, and in
 * the places of those columns' pairs. Exchanging the two changes just the sign. */
double block_scores_change(block_scores *self, const state *from, const state *to, int start,
                           int end);

#endif
