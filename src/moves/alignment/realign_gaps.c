#include "moves/alignment/realign_gaps.h"

#include <string.h>

/* A row's status at an item. BEYOND: it has no residue up to here, or none after here. */
enum { PRESENT = 1, CHANGED = 2, BEYOND = 4 };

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
    self->status = POOL_NEW(memory, uint8_t, items * (size_t)posterior->family->count);
    self->cells = POOL_NEW(memory, int16_t, items);
    self->side_events = POOL_NEW(memory, uint8_t, items);
    realign_loops_init(&self->loops, posterior, memory);
}

static uint8_t *status_row(const realign_gaps *self, const alignment *columns, int row)
{
    return self->status + (size_t)row * ((size_t)columns->columns + 2);
}

/* Item 0 is a column without gaps before the first. Returns the items of the row's ends. */
static row_span read_row(const split_side *side, const int16_t *row, int16_t *restrict cells,
                         uint8_t *restrict status)
{
    const int count = side->count;
    cells[0] = 0;
    for (const column_run *run = side->runs; run->length > 0; run++)
        memcpy(cells + run->first, row + run->source, sizeof *row * (size_t)run->length);
    status[0] = PRESENT | BEYOND;
    for (int k = 1; k <= count; k++) {
        const uint8_t now = cells[k] != GAP ? UINT8_MAX : 0;
        const uint8_t before = cells[k - 1] != GAP ? UINT8_MAX : 0;
        status[k] = (now & PRESENT) | ((now ^ before) & CHANGED);
    }
    row_span span = {1, count};
    for (; cells[span.first] == GAP; span.first++)
        status[span.first] |= BEYOND;
    for (; cells[span.last] == GAP; span.last--)
        status[span.last] |= BEYOND;
    status[span.last] |= BEYOND;
    return span;
}

/* Adds what the row does from one item of the span to the next. */
static void add_events(const uint8_t *restrict status, row_span span, uint8_t *restrict events)
{
    for (int k = span.first + 1; k <= span.last; k++) {
        const uint8_t now = status[k] & PRESENT ? UINT8_MAX : 0;
        const uint8_t before = status[k - 1] & PRESENT ? UINT8_MAX : 0;
        events[k] |= (before & ~now & GAP_OPENS) | (now & ~before & GAP_CLOSES) |
                     (~now & ~before & GAP_GOES_ON) | (now & (COULD_CLOSE | COULD_OPEN));
    }
    events[span.first] |= COULD_OPEN;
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

/* Where ends are missing data, no gap opens after a row's last residue. */
static void add_inner_events(const uint8_t *status, row_span span, uint8_t *events)
{
    const uint8_t opens_already = events[span.last] & COULD_OPEN;
    add_events(status, span, events);
    events[span.last] = (events[span.last] & ~COULD_OPEN) | opens_already;
}

static void sum_up_side(realign_gaps *self, const realign_split *split, const markov_chain *chain,
                        bool is_moved)
{
    const alignment *columns = &chain->state.alignment;
    const split_side *side = is_moved ? &split->moved_side : &split->fixed_side;
    item_steps *steps = is_moved ? self->moved_side.steps : self->fixed_side.steps;
    const int count = side->count + 1;
    memset(self->side_events, 0, (size_t)count);
    const bool inner_only = chain->target->alignment_scores.ends_are_missing;
    self->side_events[0] = inner_only ? 0 : COULD_CLOSE;
    for (int r = 0; r < side->row_count; r++) {
        uint8_t *status = status_row(self, columns, side->rows[r]);
        const row_span span =
            read_row(side, alignment_row(columns, side->rows[r]), self->cells, status);
        if (inner_only)
            add_inner_events(status, span, self->side_events);
        else
            add_events(status, (row_span){0, side->count}, self->side_events);
    }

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
