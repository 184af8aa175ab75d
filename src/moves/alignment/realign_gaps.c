#include "moves/alignment/realign_gaps.h"

#include <string.h>

/* A row's status at an item. BEYOND: it has no residue up to here, or none after here. */
enum { PRESENT = 1, CHANGED = 2, BEYOND = 4 };

/* Beside the GAP_ bits: some row has a residue here. */
enum { SOME_PRESENT = GAP_EVENT_SETS };

void realign_gaps_init(realign_gaps *self, const target *posterior, pool *memory)
{
    const size_t items = (size_t)posterior->max_columns + 2;
    side_gaps *sides[] = {&self->fixed_side, &self->moved_side};
    for (int k = 0; k < 2; k++)
        *sides[k] =
            (side_gaps){POOL_NEW(memory, item_steps, items), POOL_NEW(memory, float, items)};
    self->status = POOL_NEW(memory, uint8_t, items * (size_t)posterior->family->count);
    self->cells = POOL_NEW(memory, int16_t, items);
    self->side_events = POOL_NEW(memory, uint8_t, items);
    realign_loops_init(&self->loops, posterior, memory);
}

static uint8_t *status_row(const realign_gaps *self, const alignment *columns, int row)
{
    return self->status + (size_t)row * ((size_t)columns->columns + 2);
}

/* Item 0 is a column without gaps before the first. */
static void read_row(const split_side *side, const int16_t *row, int length,
                     int16_t *restrict cells, uint8_t *restrict status, uint8_t *restrict events)
{
    const int count = side->count;
    cells[0] = 0;
    for (const column_run *run = side->runs; run->length > 0; run++)
        memcpy(cells + run->first, row + run->source, sizeof *row * (size_t)run->length);
    status[0] = PRESENT;
    for (int k = 1; k <= count; k++) {
        const uint8_t now = cells[k] != GAP ? UINT8_MAX : 0;
        const uint8_t before = cells[k - 1] != GAP ? UINT8_MAX : 0;
        status[k] = (now & PRESENT) | ((now ^ before) & CHANGED);
        events[k] |= (before & ~now & GAP_OPENS) | (now & ~before & GAP_CLOSES) |
                     (~now & ~before & GAP_GOES_ON) | (now & SOME_PRESENT);
    }
    for (int k = 0; k == 0 || (status[k] & PRESENT) == 0; k++)
        status[k] |= BEYOND;
    int last = count;
    for (; cells[last] != length - 1; last--)
        status[last] |= BEYOND;
    status[last] |= BEYOND;
}

static item_steps steps_of(unsigned events, uint32_t present, uint32_t changed, uint32_t beyond)
{
    const unsigned some_gap = events & (GAP_OPENS | GAP_GOES_ON) ? GAP_GOES_ON : 0;
    const unsigned some_residue = events & SOME_PRESENT ? GAP_OPENS | GAP_CLOSES : 0;
    return (item_steps){
        {present, changed, beyond & ~present, events % GAP_EVENT_SETS},
        {present, present, beyond & ~present, some_gap | (some_residue & GAP_CLOSES)},
        {0, present, beyond, some_gap | (some_residue & GAP_OPENS)},
        {0, 0, beyond, GAP_GOES_ON},
    };
}

static void sum_up_side(realign_gaps *self, const realign_split *split, const markov_chain *chain,
                        bool is_moved)
{
    const alignment *columns = &chain->state.alignment;
    const split_side *side = is_moved ? &split->moved_side : &split->fixed_side;
    item_steps *steps = is_moved ? self->moved_side.steps : self->fixed_side.steps;
    const int count = side->count + 1;
    memset(self->side_events, 0, (size_t)count);
    self->side_events[0] = SOME_PRESENT;
    for (int r = 0; r < side->row_count; r++)
        read_row(side, alignment_row(columns, side->rows[r]),
                 chain->target->family->sequences[side->rows[r]].length, self->cells,
                 status_row(self, columns, side->rows[r]), self->side_events);

    uint32_t *restrict present = (uint32_t *)chain->scratch;
    uint32_t *restrict changed = present + count;
    uint32_t *restrict beyond = changed + count;
    memset(present, 0, sizeof *present * 3 * (size_t)count);
    for (int l = 0; l < split->link_count; l++) {
        const uint8_t *restrict status =
            status_row(self, columns, is_moved ? split->links[l].moved : split->links[l].fixed);
        for (int k = 0; k < count; k++) {
            present[k] |= (uint32_t)(status[k] & PRESENT) << l;
            changed[k] |= (uint32_t)((status[k] & CHANGED) / CHANGED) << l;
            beyond[k] |= (uint32_t)((status[k] & BEYOND) / BEYOND) << l;
        }
    }
    for (int k = 0; k < count; k++)
        steps[k] = steps_of(self->side_events[k], present[k], changed[k], beyond[k]);

    if (chain->target->alignment_scores.no_opening_at_start) {
        steps[0].blank_after_item.events = GAP_GOES_ON;
        steps[1].item_after_item.events = steps[1].item_after_item.events ? GAP_GOES_ON : 0;
    }
}

static void sum_reopenings(realign_gaps *self, const realign_split *split,
                           const markov_chain *chain)
{
    const alignment_scores *scores = &chain->target->alignment_scores;
    memset(self->fixed_side.reopening, 0, sizeof(float) * ((size_t)split->fixed_side.count + 2));
    memset(self->moved_side.reopening, 0, sizeof(float) * ((size_t)split->moved_side.count + 2));
    for (int l = 0; l < scores->link_count; l++) {
        const sequence_pair *link = &chain->target->precomputed->links[l];
        const bool moves = split->moves[link->a];
        if (moves != split->moves[link->b])
            continue;
        const uint8_t *a = status_row(self, &chain->state.alignment, link->a);
        const uint8_t *b = status_row(self, &chain->state.alignment, link->b);
        float *restrict reopening = moves ? self->moved_side.reopening : self->fixed_side.reopening;
        const float open = scores->gaps[l].open;
        const float end_open = scores->gaps[l].end_open;
        for (int k = 1, count = moves ? split->moved_side.count : split->fixed_side.count;
             k <= count; k++) {
            const uint8_t goes_on = (a[k] ^ b[k]) & ~((a[k] | b[k]) / CHANGED) & PRESENT;
            const uint8_t at_end = goes_on & ((a[k] / BEYOND & ~a[k]) | (b[k] / BEYOND & ~b[k]));
            reopening[k] += (float)goes_on * open + (float)at_end * (end_open - open);
        }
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
    sum_reopenings(self, split, chain);
    weigh_steps(self, split, &chain->target->alignment_scores);
    realign_loops_prepare(&self->loops, split, chain);
}
