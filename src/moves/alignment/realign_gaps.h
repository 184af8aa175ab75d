/* Gap scores for the proposal, when the two sides of a split are realigned. Under both models a
 * column's cost depends on it and on the column before, and in each of those a side shows an item
 * or a blank. So each side sums up its half of every such step, and a step's cost is read from two
 * halves. */
#ifndef BF_MOVES_ALIGNMENT_REALIGN_GAPS_H
#define BF_MOVES_ALIGNMENT_REALIGN_GAPS_H
#include "moves/alignment/realign_loops.h"

/* Bits are by crossing link, about this side's sequence. */
typedef struct {
    uint32_t present;
    uint32_t changed; /* present here or in the column before, but not in both */
    uint32_t outside; /* before its first residue or after its last */
    uint32_t events;  /* GAP_ bits over the whole side */
} half_step;

/* By item k. A blank at k comes after k items. */
typedef struct {
    half_step item_after_item, item_after_blank, blank_after_item, blank_after_blank;
} item_steps;

typedef struct {
    item_steps *steps;
    float *reopening; /* the side's own gaps, if a blank comes before item k */
} side_gaps;

/* Sums of a weight over the set bits, a byte at a time. */
typedef float bit_sums[MAX_CROSSING_LINKS / 8][256];

typedef struct {
    side_gaps fixed_side, moved_side;
    bit_sums open, end_open, end_gap;
    float events[GAP_EVENT_SETS];

    realign_loops loops; /* what gaps inside a helix cost */
} realign_gaps;

void realign_gaps_init(realign_gaps *self, const target *posterior, pool *memory);
void realign_gaps_prepare(realign_gaps *self, const realign_split *split, markov_chain *chain);

static inline float sum_bits(const bit_sums sums, uint32_t bits)
{
    float sum = sums[0][bits & 255];
    for (int byte = 1; (bits >>= 8) != 0; byte++)
        sum += sums[byte][bits & 255];
    return sum;
}

static inline float step_cost(const realign_gaps *self, const half_step *a, const half_step *b)
{
    const uint32_t gaps = a->present ^ b->present;
    const uint32_t opened = gaps & (a->changed | b->changed);
    const uint32_t at_end = gaps & (a->outside | b->outside);
    const float cost = self->events[a->events | b->events] + sum_bits(self->open, opened & ~at_end);
    if (at_end == 0)
        return cost;
    return cost + sum_bits(self->end_open, opened & at_end) + sum_bits(self->end_gap, at_end);
}

#endif
