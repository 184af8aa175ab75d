/* Exchanges the gap patterns of two neighbouring blocks of columns, and refills each row with its
 * residues in order. So a gap moves in all sequences that share it, whether or not they form a
 * clade. Both widths have one distribution, which makes the proposal symmetric. */
#include <gsl/gsl_randist.h>

#include "moves/alignment/alignment_moves.h"
#include "moves/chain.h"

static const double MEAN_BLOCK_WIDTH = 2.5;

/* The blocks are the columns from `start` and from `middle`, up to `end`. */
typedef struct {
    int start, middle, end;
} block_pair;

/* Where a column's pattern goes. */
static int destination(block_pair blocks, int column)
{
    if (column < blocks.start || column >= blocks.end)
        return column;
    return column < blocks.middle ? column + (blocks.end - blocks.middle)
                                  : column - (blocks.middle - blocks.start);
}

static bool all_have_gaps(const alignment *columns, int from, int to)
{
    for (int c = from; c < to; c++) {
        int r = 0;
        while (r < columns->rows && alignment_row(columns, r)[c] != GAP)
            r++;
        if (r == columns->rows)
            return false;
    }
    return true;
}

static bool all_unpaired(const structure *pairs, int from, int to)
{
    while (from < to && pairs->partner[from] == UNPAIRED)
        from++;
    return from == to;
}

/* Returns whether the row changed. */
static bool shift_row(const int16_t *from, block_pair blocks, int16_t *to)
{
    for (int c = blocks.start; c < blocks.end; c++)
        to[destination(blocks, c)] = from[c];
    bool changed = false;
    for (int c = blocks.start, next = blocks.start; c < blocks.end; c++) {
        if (to[c] == GAP)
            continue;
        while (from[next] == GAP)
            next++;
        changed |= next != c;
        to[c] = from[next++];
    }
    return changed;
}

static void propose(markov_chain *self, move_slot *slot, block_pair blocks)
{
    const state *now = &self->state;
    if (!all_have_gaps(&now->alignment, blocks.start, blocks.middle) &&
        !all_have_gaps(&now->alignment, blocks.middle, blocks.end))
        return;
    state *next = &self->proposal;
    alignment_copy(&next->alignment, &now->alignment);
    bool changed = false;
    for (int r = 0; r < now->alignment.rows; r++)
        changed |= shift_row(alignment_row(&now->alignment, r), blocks,
                             alignment_row(&next->alignment, r));
    if (!changed)
        return;

    /* Pairs either stay, and keep their residues in the rows without gaps, or go along with the
     * patterns, and keep them in the rows with the gap. No paired column may pass another. */
    const structure *pairs = &now->structure;
    const bool go_along =
        random_below(self->rng, 2) == 0 && (all_unpaired(pairs, blocks.start, blocks.middle) ||
                                            all_unpaired(pairs, blocks.middle, blocks.end));
    const block_pair moved = go_along ? blocks : (block_pair){0};
    int *place = self->scratch;
    for (int c = 0; c < pairs->length; c++)
        place[c] = destination(moved, c);
    structure_carry(pairs, place, pairs->length, &next->structure);
    chain_propose(self, slot, PART_ALIGNMENT, 0);
}

static void sweep(markov_chain *self, move_slot *slot)
{
    const int columns = self->state.alignment.columns;
    for (int left = chain_proposal_count(self, slot, columns); left > 0 && chain_goes_on(self);
         left--) {
        block_pair blocks = {.start = random_below(self->rng, columns)};
        blocks.middle = blocks.start + (int)gsl_ran_geometric(self->rng, 1 / MEAN_BLOCK_WIDTH);
        blocks.end = blocks.middle + (int)gsl_ran_geometric(self->rng, 1 / MEAN_BLOCK_WIDTH);
        if (blocks.end <= columns)
            propose(self, slot, blocks);
    }
}

const move gap_shift_move = {
    .name = "gap_shift", .changes = PART_ALIGNMENT, .cost = 0.1, .sweep = sweep};
