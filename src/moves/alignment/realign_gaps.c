#include "moves/alignment/realign_gaps.h"

#include <string.h>

/* Beside the GAP_ bits: some row has a residue here that would close a gap before it, and one that
 * would open a gap after it. */
enum { COULD_CLOSE = GAP_EVENT_SETS, COULD_OPEN = 2 * GAP_EVENT_SETS };

void realign_gaps_init(realign_gaps *self, const target *posterior, pool *memory)
{
    const size_t items = (size_t)posterior->max_columns + 2;
    side_gaps *sides[] = {&self->fixed_side, &self->moved_side};
    for (int k = 0; k < 2; k++)
        *sides[k] =
            (side_gaps){POOL_NEW(memory, item_steps, items), POOL_NEW(memory, float, items)};
    realign_loops_init(&self->loops, posterior, memory);
}

/* Sets `bits` at the items where the row has a residue, and at those beyond which it has none on
 * one side. Item 0 is a column without gaps before the first. */
static void mark_row(const split_side *side, const int16_t *row, uint32_t bits,
                     uint32_t *restrict present, uint32_t *restrict beyond)
{
    present[0] |= bits;
    beyond[0] |= bits;
    for (const column_run *run = side->runs; run->length > 0; run++)
        for (int k = 0, length = run->length; k < length; k++)
            present[run->first + k] |= row[run->source + k] != GAP ? bits : 0;
    for (int k = 1; (present[k] & bits) == 0; k++)
        beyond[k] |= bits;
    for (int k = side->count; k == side->count || (present[k + 1] & bits) == 0; k--)
        beyond[k] |= bits;
}

/* A row is read once, for all of its crossing links. */
static void mark_linked_rows(const realign_split *split, const alignment *columns, bool is_moved,
                             uint32_t *present, uint32_t *beyond)
{
    const crossing_link *links = split->links;
    uint32_t done = 0;
    for (int l = 0; l < split->link_count; l++) {
        if ((done >> l & 1) != 0)
            continue;
        const int row = is_moved ? links[l].moved : links[l].fixed;
        uint32_t bits = 0;
        for (int m = l; m < split->link_count; m++)
            bits |= (uint32_t)((is_moved ? links[m].moved : links[m].fixed) == row) << m;
        mark_row(is_moved ? &split->moved_side : &split->fixed_side, alignment_row(columns, row),
                 bits, present, beyond);
        done |= bits;
    }
}

/* Where ends are missing data, a row has events only after its first residue and up to its last.
 * Otherwise all rows begin with a residue at item 0. */
static void find_events(const split_side *side, bool ends_are_missing, uint32_t *events)
{
    const int *present = side->counts.of[COUNT_PRESENT], *staying = side->counts.of[COUNT_STAYING];
    const int *first = side->counts.of[COUNT_FIRST], *last = side->counts.of[COUNT_LAST];
    int begun = ends_are_missing ? 0 : side->members.row_count, could_open = begun;
    events[0] = ends_are_missing ? 0 : COULD_CLOSE | COULD_OPEN;
    for (int k = 1; k <= side->count; k++) {
        const int could_close = present[k] - first[k];
        const int stays = k == 1 ? could_close : staying[k];
        const int opens = could_open - stays;
        could_open = present[k] - last[k];
        events[k] = (opens > 0 ? GAP_OPENS : 0) | (could_close > stays ? GAP_CLOSES : 0) |
                    (begun > opens + could_close ? GAP_GOES_ON : 0) |
                    (could_close > 0 ? COULD_CLOSE : 0) | (could_open > 0 ? COULD_OPEN : 0);
        begun += first[k] - last[k];
    }
}

static item_steps steps_of(unsigned events, uint32_t present, uint32_t changed, uint32_t beyond)
{
    const unsigned some_gap = events & (GAP_OPENS | GAP_GOES_ON) ? GAP_GOES_ON : 0;
    return (item_steps){
        {present, changed, beyond & ~present, events % GAP_EVENT_SETS},
        {present, present, beyond & ~present, some_gap | (events & COULD_CLOSE ? GAP_CLOSES : 0)},
        {0, present, beyond, some_gap | (events & COULD_OPEN ? GAP_OPENS : 0)},
        {0, 0, beyond, some_gap | (events & COULD_OPEN ? GAP_GOES_ON : 0)},
    };
}

static void sum_up_side(realign_gaps *self, const realign_split *split, const markov_chain *chain,
                        bool is_moved)
{
    const alignment_scores *scores = &chain->target->alignment_scores;
    const split_side *side = is_moved ? &split->moved_side : &split->fixed_side;
    const side_gaps *out = is_moved ? &self->moved_side : &self->fixed_side;
    const int count = side->count + 1;
    uint32_t *present = (uint32_t *)chain->scratch, *beyond = present + count;
    uint32_t *events = beyond + count;
    memset(present, 0, sizeof *present * 2 * (size_t)count);
    mark_linked_rows(split, &chain->state.alignment, is_moved, present, beyond);
    find_events(side, scores->ends_are_missing, events);
    for (int k = 0; k < count; k++) {
        const uint32_t changed = k > 0 ? present[k] ^ present[k - 1] : 0;
        out->steps[k] = steps_of(events[k], present[k], changed, beyond[k]);
        out->reopening[k] = (float)side->counts.of[COUNT_REOPENING][k] / REOPENING_UNITS;
    }
    out->reopening[count] = 0;
    if (scores->no_opening_at_start) {
        out->steps[0].blank_after_item.events = GAP_GOES_ON;
        half_step *start = &out->steps[1].item_after_item;
        start->events = start->events ? GAP_GOES_ON : 0;
    }
}

/* Makes room for bit l by doubling its byte's table. */
static void add_bit(bit_sums sums, int l, float weight)
{
    float *table = sums[l / 8];
    for (int bits = 0, size = 1 << l % 8; bits < size; bits++)
        table[size + bits] = table[bits] + weight;
}

static void weigh_steps(realign_gaps *self, const realign_split *split,
                        const alignment_scores *scores)
{
    for (unsigned events = 0; events < GAP_EVENT_SETS; events++)
        self->events[events] = (float)scores->columns[events];
    for (int l = 0; l < split->link_count; l++) {
        const gap_scores *gaps = &scores->gaps[split->links[l].index];
        add_bit(self->open, l, gaps->open);
        add_bit(self->end_open, l, gaps->end_open);
        add_bit(self->end_gap, l, gaps->end_gap);
    }
}

void realign_gaps_prepare(realign_gaps *self, const realign_split *split, markov_chain *chain)
{
    sum_up_side(self, split, chain, false);
    sum_up_side(self, split, chain, true);
    weigh_steps(self, split, &chain->target->alignment_scores);
    realign_loops_prepare(&self->loops, split, chain);
}
