#include "moves/alignment/realign_gaps.h"

#include <string.h>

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
    for (int k = 1, count = side->count; k <= count; k++)
        present[k] |= row[k] != GAP ? bits : 0;
    for (int k = 1; (present[k] & bits) == 0; k++)
        beyond[k] |= bits;
    for (int k = side->count; k == side->count || (present[k + 1] & bits) == 0; k--)
        beyond[k] |= bits;
}

static void sum_up_side(realign_gaps *self, const realign_split *split, const markov_chain *chain,
                        bool is_moved)
{
    const alignment_scores *scores = &chain->target->alignment_scores;
    const split_side *side = is_moved ? &split->moved_side : &split->fixed_side;
    const side_gaps *out = is_moved ? &self->moved_side : &self->fixed_side;
    const int count = side->count + 1;
    uint32_t *present = (uint32_t *)chain->scratch, *beyond = present + count;
    memset(present, 0, sizeof *present * 2 * (size_t)count);
    for (int l = 0; l < split->link_count; l++) {
        const int row = is_moved ? split->links[l].moved : split->links[l].fixed;
        mark_row(side, alignment_row(&side->items, row), 1U << l, present, beyond);
    }
    int *const *counts = side->counts.of;
    event_reader reader = event_reader_start(scores, side->members.row_count);
    out->steps[0] = steps_of(scores, 0, reader.events, present[0], 0, beyond[0]);
    for (int k = 1; k < count; k++) {
        event_reader_next(&reader, counts[COUNT_PRESENT][k], counts[COUNT_FIRST][k],
                          counts[COUNT_LAST][k], counts[COUNT_STAYING][k]);
        out->steps[k] =
            steps_of(scores, k, reader.events, present[k], present[k] ^ present[k - 1], beyond[k]);
        out->reopening[k] = (float)counts[COUNT_REOPENING][k] / REOPENING_UNITS;
    }
    out->reopening[count] = 0;
}

void realign_gaps_prepare(realign_gaps *self, const realign_split *split, markov_chain *chain)
{
    sum_up_side(self, split, chain, false);
    sum_up_side(self, split, chain, true);
    step_costs_fill(&self->costs, &chain->target->alignment_scores, split->crossing.links,
                    split->link_count);
    realign_loops_prepare(&self->loops, split, chain);
}
