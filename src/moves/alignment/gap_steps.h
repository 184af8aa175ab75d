/* Gap scores for proposals that align two sets of rows, the sides. Under both models a column's
 * cost depends on it and on the column before, and in each of those a side shows an item, which is
 * one of its own columns, or a blank. So each side sums up its half of every such step, and a
 * step's cost is read from two halves. */
#ifndef BF_MOVES_ALIGNMENT_GAP_STEPS_H
#define BF_MOVES_ALIGNMENT_GAP_STEPS_H
#include "posterior/alignment_scores.h"

/* The most links across a cut that a step can score. */
enum { MAX_CROSSING_LINKS = 32 };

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

/* Beside the GAP_ bits: some row has a residue here that would close a gap before it, and one that
 * would open a gap after it. */
enum { COULD_CLOSE = GAP_EVENT_SETS, COULD_OPEN = 2 * GAP_EVENT_SETS };

/* Reads the events of a side's items in order. Where ends are missing data, a row has events only
 * after its first residue and up to its last. Otherwise all rows begin with a residue at item 0. */
typedef struct {
    int begun, could_open; /* rows */
    bool at_start;
    unsigned events; /* of the last item */
} event_reader;

static inline event_reader event_reader_start(const alignment_scores *scores, int rows)
{
    return scores->ends_are_missing ? (event_reader){.at_start = true}
                                    : (event_reader){rows, rows, true, COULD_CLOSE | COULD_OPEN};
}

/* From the numbers of rows with a residue in the next item: any, their first, their last, and one
 * in the item before too. */
static inline void event_reader_next(event_reader *self, int present, int first, int last,
                                     int staying)
{
    const int could_close = present - first;
    const int stays = self->at_start ? could_close : staying;
    const int opens = self->could_open - stays;
    self->could_open = present - last;
    self->events = (opens > 0 ? GAP_OPENS : 0) | (could_close > stays ? GAP_CLOSES : 0) |
                   (self->begun > opens + could_close ? GAP_GOES_ON : 0) |
                   (could_close > 0 ? COULD_CLOSE : 0) | (self->could_open > 0 ? COULD_OPEN : 0);
    self->begun += first - last;
    self->at_start = false;
}

/* Of item k. `beyond` has the linked rows that have no residue up to it, or none after it. */
static inline item_steps steps_of(const alignment_scores *scores, int k, unsigned events,
                                  uint32_t present, uint32_t changed, uint32_t beyond)
{
    const unsigned some_gap = events & (GAP_OPENS | GAP_GOES_ON) ? GAP_GOES_ON : 0;
    item_steps steps = {
        {present, changed, beyond & ~present, events % GAP_EVENT_SETS},
        {present, present, beyond & ~present, some_gap | (events & COULD_CLOSE ? GAP_CLOSES : 0)},
        {0, present, beyond, some_gap | (events & COULD_OPEN ? GAP_OPENS : 0)},
        {0, 0, beyond, some_gap | (events & COULD_OPEN ? GAP_GOES_ON : 0)},
    };
    if (k == 0 && scores->no_opening_at_start)
        steps.blank_after_item.events = GAP_GOES_ON;
    if (k == 1 && scores->no_opening_at_start && steps.item_after_item.events != 0)
        steps.item_after_item.events = GAP_GOES_ON;
    return steps;
}

/* Of an inner item of a side without gaps, whose links are the bits of `all`. */
static inline item_steps solid_steps(uint32_t all)
{
    return (item_steps){
        {all, 0, 0, 0}, {all, all, 0, GAP_CLOSES}, {0, all, 0, GAP_OPENS}, {0, 0, 0, GAP_GOES_ON}};
}

/* Sums of a weight over the set bits, a byte at a time. */
typedef float bit_sums[MAX_CROSSING_LINKS / 8][256];

typedef struct {
    bit_sums open, end_open;
    float events[GAP_EVENT_SETS];
} step_costs;

/* `links` are indices, one for each bit. */
void step_costs_fill(step_costs *self, const alignment_scores *scores, const int *links, int count);

static inline float sum_bits(const bit_sums sums, uint32_t bits)
{
    float sum = sums[0][bits & 255];
    for (int byte = 1; (bits >>= 8) != 0; byte++)
        sum += sums[byte][bits & 255];
    return sum;
}

static inline float step_cost(const step_costs *self, const half_step *a, const half_step *b)
{
    const uint32_t gaps = a->present ^ b->present;
    const uint32_t opened = gaps & (a->changed | b->changed);
    const uint32_t at_end = gaps & (a->outside | b->outside);
    const float cost = self->events[a->events | b->events] + sum_bits(self->open, opened & ~at_end);
    if (at_end == 0)
        return cost;
    return cost + sum_bits(self->end_open, opened & at_end);
}

#endif
