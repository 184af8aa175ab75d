/* Small edits of the structure, which between them reach every allowed one. Each starts from a
 * random column, and most columns offer no edit, which costs next to nothing. */
#include <math.h>

#include "core/numbers.h"
#include "moves/structure/column_helix.h"

/* Opening or closing a pair in the middle of a helix seldom succeeds, and neither does a blind
 * new helix, so they are tried less often. */
static const double MIDDLE_SHARE = 0.1;
static const double BIRTH_SHARE = 0.1;

static bool holds_pair(const structure *pairs, int a, int b, int page)
{
    return has_pair(pairs, min_int(a, b), max_int(a, b), page);
}

/* The column that would pair with `column` by stacking on the pair of its neighbour, or UNPAIRED.
 */
static int stacking_mate(const structure *pairs, int column, int side)
{
    const int beside = column + side;
    if (beside < 0 || beside >= pairs->length || pairs->partner[beside] == UNPAIRED)
        return UNPAIRED;
    const int mate = pairs->partner[beside] + side;
    const bool nested = mate != column && mate != beside && pairs->partner[beside] != column;
    return nested && mate >= 0 && mate < pairs->length ? mate : UNPAIRED;
}

/* Opens or closes the pair that stacks on a neighbour's. If the column ends another helix on its
 * other side, it moves to this helix. The same column gives the reverse move, so the proposal is
 * symmetric. */
static void grow_or_shrink(markov_chain *self, move_slot *slot, int column, int side)
{
    const structure *now = &self->state.structure;
    const int mate = stacking_mate(now, column, side);
    if (mate == UNPAIRED)
        return;
    const int page = now->page[column + side];
    const int old_mate = now->partner[column];
    const bool opens = holds_pair(now, column, mate, page);
    if (!opens && now->partner[mate] != UNPAIRED)
        return;
    if (opens || old_mate == UNPAIRED) {
        const bool middle = stacking_mate(now, column, -side) == mate;
        if (middle && random_unit(self->rng) > MIDDLE_SHARE)
            return;
    } else if (stacking_mate(now, column, -side) != old_mate ||
               now->page[column - side] != now->page[column]) {
        return;
    }
    structure *pairs = edit_begin(self);
    if (old_mate != UNPAIRED)
        structure_unpair(pairs, column);
    if (!opens)
        structure_pair(pairs, column, mate, pairs->page[column + side]);
    edit_propose(self, slot, 0);
}

/* Shifts either strand of a helix, or both, by a column. The opposite shift is as likely.
 * No strand passes a paired column, so the helix crosses what it crossed before. */
static void slide(markov_chain *self, move_slot *slot, int column, helix_limits limits)
{
    if (helix_opening_at(&self->state.structure, column).length == 0)
        return;
    structure *pairs = edit_begin(self);
    column_helix moved = helix_opening_at(pairs, column);
    helix_remove(pairs, moved);
    const int shift = (5 + random_below(self->rng, 8)) % 9; /* of a 3 by 3 grid, not its centre */
    moved.left += shift / 3 - 1;
    moved.right += shift % 3 - 1;
    if (!helix_fits(pairs, moved, limits.min_hairpin))
        return;
    helix_add(pairs, moved);
    edit_propose(self, slot, 0);
}

/* Lists the smallest helices that could open at a column, as PAGES * 3' column + page. */
static int list_births(markov_chain *self, const structure *pairs, int column, helix_limits limits,
                       int *births)
{
    const bool paged = self->target->has_pages;
    int count = 0;
    for (int page = 0; page < (paged ? PAGES : 1); page++) {
        int unclosed = 0; /* pairs of this page that opened after the column */
        for (int c = column + 1; c < pairs->length && unclosed >= 0; c++) {
            const column_helix added = {column, c, limits.min_pairs, page};
            if (paged && pairs->partner[c] != UNPAIRED && pairs->page[c] == page)
                unclosed += pairs->partner[c] > c ? 1 : -1;
            else if (unclosed == 0 && helix_fits(pairs, added, limits.min_hairpin))
                births[count++] = PAGES * c + page;
        }
    }
    return count;
}

static void birth_or_death(markov_chain *self, move_slot *slot, int column, helix_limits limits)
{
    const structure *now = &self->state.structure;
    const bool dies = helix_opening_at(now, column).length == limits.min_pairs;
    if (!dies && (now->partner[column] != UNPAIRED || random_unit(self->rng) > BIRTH_SHARE))
        return;
    structure *pairs = edit_begin(self);
    if (dies)
        helix_remove(pairs, helix_opening_at(pairs, column));
    int *births = self->scratch;
    const int count = list_births(self, pairs, column, limits, births);
    if (count == 0)
        return;
    if (!dies) {
        const int birth = births[random_below(self->rng, count)];
        helix_add(pairs, (column_helix){column, birth / PAGES, limits.min_pairs, birth % PAGES});
    }
    const double log_birth = log(BIRTH_SHARE / count);
    edit_propose(self, slot, dies ? log_birth : -log_birth);
}

static void sweep(markov_chain *self, move_slot *slot)
{
    const helix_limits limits = self->target->loops[0].limits;
    const int columns = self->state.structure.length;
    for (int left = chain_proposal_count(self, slot, 2.0 * min_int(columns, MOST_EDITED_COLUMNS));
         left > 0 && chain_goes_on(self); left--) {
        const int column = random_below(self->rng, columns);
        const int kind = random_below(self->rng, 4);
        if (kind < 2)
            grow_or_shrink(self, slot, column, 2 * kind - 1);
        else if (kind == 2)
            slide(self, slot, column, limits);
        else
            birth_or_death(self, slot, column, limits);
    }
}

const move pair_edit_move = {
    .name = "pair_edit", .changes = PART_STRUCTURE, .cost = 0.12, .sweep = sweep};
