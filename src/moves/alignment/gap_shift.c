/* Exchanges the gap patterns of two neighbouring blocks of columns, and refills each row with its
 * residues in order. So a gap moves in all sequences that share it, whether or not they form a
 * clade. The blocks' own scores refuse most proposals before the whole posterior is asked (delayed
 * acceptance; Christen and Fox 2005). */
#include <string.h>

#include "moves/alignment/block_choice.h"
#include "moves/chain.h"

enum { CHOICES_A_COLUMN = 4 }; /* most of which come to nothing */

static void *prepare(const target *posterior, pool *memory)
{
    return POOL_NEW(memory, float, posterior->max_columns);
}

/* Returns whether the row changed. */
static bool shift_row(const int16_t *from, block_pair blocks, int16_t *to)
{
    for (int c = blocks.start; c < blocks.end; c++)
        to[block_destination(blocks, c)] = from[c];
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

static bool all_unpaired(const structure *pairs, int from, int to)
{
    while (from < to && pairs->partner[from] == UNPAIRED)
        from++;
    return from == to;
}

/* Pairs either stay, and keep their residues in the rows without gaps, or go along with the
 * patterns, and keep them in the rows with the gap. False if a paired column would pass another:
 * letting them stay then would be likelier than the way back, whose blocks meet elsewhere. */
static bool place_pairs(markov_chain *chain, block_pair blocks)
{
    const structure *pairs = &chain->state.structure;
    const int paired_blocks = !all_unpaired(pairs, blocks.start, blocks.middle) +
                              !all_unpaired(pairs, blocks.middle, blocks.end);
    if (paired_blocks == 0 || random_below(chain->rng, 2) == 0) {
        structure_copy(&chain->proposal.structure, pairs);
        return true;
    }
    if (paired_blocks == 2)
        return false;
    int *place = chain->scratch;
    for (int c = 0; c < pairs->length; c++)
        place[c] = block_destination(blocks, c);
    structure_carry(pairs, place, pairs->length, &chain->proposal.structure);
    return true;
}

/* The log of the chance to pass the first test. That is lenient, since the likelihood may yet make
 * up for a loss: it lets through a tenth of the proposals, and 98% of those that would succeed. */
static double log_passing(double log_ratio)
{
    return min_real(0.7 * log_ratio + 1, 0);
}

/* What the terms' hooks give for the pairs that have a column in the edit. */
static double score_pairs(const target *posterior, const state *at, local_edit edit)
{
    double sum = 0;
    for (int page = 0; page < PAGES; page++) {
        column_pair listed[WIDEST_EDIT];
        float scores[WIDEST_EDIT];
        int count = 0;
        for (int c = edit.start; c < edit.end; c++) {
            const int mate = at->structure.partner[c];
            if (mate != UNPAIRED && at->structure.page[c] == page &&
                (mate > c || mate < edit.start))
                listed[count++] = (column_pair){min_int(c, mate), max_int(c, mate)};
        }
        target_score_pairs(posterior, &at->alignment, page, listed, count, scores);
        for (int k = 0; k < count; k++)
            sum += scores[k];
    }
    return sum;
}

/* The first test lacks the likelihood and the loops. */
static bool judge(markov_chain *chain, move_slot *slot, block_pair blocks, double log_hastings)
{
    const local_edit edit = {.start = blocks.start, .end = blocks.end};
    const double gain = chain_alignment_gain(chain, edit) +
                        score_pairs(chain->target, &chain->proposal, edit) -
                        score_pairs(chain->target, &chain->state, edit);
    const double rough = chain->beta * gain + log_hastings;
    if (!random_accept(chain->rng, log_passing(rough))) {
        slot->proposed++;
        return false;
    }
    return chain_propose_edit(chain, slot, edit,
                              log_hastings + log_passing(-rough) - log_passing(rough));
}

/* The proposal's alignment equals the chain's, before and after. */
static void propose(markov_chain *chain, move_slot *slot, block_choice *choice, block_pair blocks)
{
    const alignment *now = &chain->state.alignment;
    alignment *next = &chain->proposal.alignment;
    if (!place_pairs(chain, blocks))
        return;
    bool changed = false;
    for (int r = 0; r < now->rows; r++)
        changed |= shift_row(alignment_row(now, r), blocks, alignment_row(next, r));
    if (!changed)
        return;
    const double forth = block_choice_chance(choice, blocks);
    block_choice_exchange(choice, blocks);
    const double back = block_choice_chance(choice, blocks_exchanged(blocks));
    if (back > 0 && judge(chain, slot, blocks, log(back / forth)))
        return;
    block_choice_exchange(choice, blocks_exchanged(blocks));
    for (int r = 0; r < now->rows; r++)
        memcpy(alignment_row(next, r) + blocks.start, alignment_row(now, r) + blocks.start,
               sizeof(int16_t) * (size_t)(blocks.end - blocks.start));
}

static void sweep(markov_chain *chain, move_slot *slot)
{
    block_choice choice = {.occupancy = slot->scratch};
    const alignment *now = &chain->state.alignment;
    alignment_copy(&chain->proposal.alignment, now);
    block_choice_read(&choice, now);
    const int usual = CHOICES_A_COLUMN * min_int(now->columns - 1, MOST_EDITED_COLUMNS);
    for (int left = chain_proposal_count(chain, slot, usual); left > 0 && chain_goes_on(chain);
         left--) {
        block_pair blocks;
        if (block_choice_draw(&choice, chain->rng, &blocks))
            propose(chain, slot, &choice, blocks);
    }
}

const move gap_shift_move = {
    .name = "gap_shift",
    .changes = PART_ALIGNMENT,
    .cost = 0.2,
    .prepare = prepare,
    .sweep = sweep,
};
