/* The halves of every step (moves/alignment/gap_steps.h) on the two sides of a split. */
#ifndef BF_MOVES_ALIGNMENT_REALIGN_GAPS_H
#define BF_MOVES_ALIGNMENT_REALIGN_GAPS_H
#include "moves/alignment/realign_loops.h"

typedef struct {
    item_steps *steps;
    float *reopening; /* the side's own gaps, if a blank comes before item k */
} side_gaps;

typedef struct {
    side_gaps fixed_side, moved_side;
    step_costs costs;
    realign_loops loops; /* what gaps inside a helix cost */
} realign_gaps;

void realign_gaps_init(realign_gaps *self, const target *posterior, pool *memory);
void realign_gaps_prepare(realign_gaps *self, const realign_split *split, markov_chain *chain);

#endif
