/* A split-merge move: gives the residues of one base a column of their own, or merges such a column
 * back. That trades substitutions for a gap in rows that need not form a clade, which no
 * realignment along the tree proposes in one step. It is only tried beside other gaps, where one
 * more is cheap. */
#include <math.h>
#include <string.h>

#include "core/alphabet.h"
#include "core/numbers.h"
#include "moves/chain.h"

/* The residues of `base` lie in column `own`, and the others in `rest`, which is the same column
 * or a neighbour. A pair stays with the others. */
typedef struct {
    int own, rest;
    int base;
} division;

static int base_at(const markov_chain *self, int row, int column)
{
    const int position = alignment_row(&self->state.alignment, row)[column];
    return position == GAP ? GAP : mask_base(self->target->family->sequences[row].masks[position]);
}

/* Whether a row has a gap in both columns, or next to them: the same before and after the move. */
static bool is_near_gap(const alignment *columns, division at)
{
    const int first = min_int(at.own, at.rest), last = max_int(at.own, at.rest);
    for (int r = 0; r < columns->rows; r++) {
        const int16_t *row = alignment_row(columns, r);
        if ((row[first] == GAP && row[last] == GAP) || (first > 0 && row[first - 1] == GAP) ||
            (last + 1 < columns->columns && row[last + 1] == GAP))
            return true;
    }
    return false;
}

/* Whether the state is as the division says, with residues on both sides. */
static bool holds(const markov_chain *self, division at)
{
    int own = 0, others = 0;
    for (int r = 0; r < self->state.alignment.rows; r++) {
        const int in_own = base_at(self, r, at.own), in_rest = base_at(self, r, at.rest);
        if (at.own != at.rest &&
            (in_own != GAP ? in_own != at.base || in_rest != GAP : in_rest == at.base))
            return false;
        own += in_own == at.base;
        others += in_rest != GAP && in_rest != at.base;
    }
    return own > 0 && others > 0 && is_near_gap(&self->state.alignment, at);
}

static void write_proposal(markov_chain *self, division from, division to)
{
    const state *now = &self->state;
    const int first = min_int(from.own, from.rest), old_end = max_int(from.own, from.rest) + 1;
    const int shift = max_int(to.own, to.rest) + 1 - old_end;
    self->proposal.alignment.columns = now->alignment.columns + shift;
    for (int r = 0; r < now->alignment.rows; r++) {
        const int16_t *old = alignment_row(&now->alignment, r);
        int16_t *row = alignment_row(&self->proposal.alignment, r);
        memcpy(row, old, sizeof *row * (size_t)first);
        memcpy(row + old_end + shift, old + old_end,
               sizeof *row * (size_t)(now->alignment.columns - old_end));
        row[to.own] = row[to.rest] = GAP;
        if (base_at(self, r, from.own) == from.base)
            row[to.own] = old[from.own];
        else
            row[to.rest] = old[from.rest];
    }
    int *place = self->scratch;
    for (int c = 0; c < now->structure.length; c++)
        place[c] = c < first ? c : c < old_end ? to.rest : c + shift;
    structure_carry(&now->structure, place, self->proposal.alignment.columns,
                    &self->proposal.structure);
}

/* Either way a column, a side and a base are drawn; only the number of columns differs. */
static void propose(markov_chain *self, move_slot *slot)
{
    const int columns = self->state.alignment.columns;
    const int column = random_below(self->rng, columns),
              choice = random_below(self->rng, 4 * BASES);
    const bool splits = choice & 1;
    const int side = choice >> 1 & 1, base = choice >> 2, first = splits ? column : column - side;
    const division whole = {first, first, base}, apart = {first + side, first + 1 - side, base};
    const bool possible = splits ? columns < self->target->max_columns
                                 : first >= 0 && first + 1 < columns &&
                                       self->state.structure.partner[column] == UNPAIRED;
    if (!possible || !holds(self, splits ? whole : apart))
        return;
    write_proposal(self, splits ? whole : apart, splits ? apart : whole);
    chain_propose(self, slot, PART_ALIGNMENT,
                  log((double)columns / self->proposal.alignment.columns));
}

static void sweep(markov_chain *self, move_slot *slot)
{
    for (int left = chain_proposal_count(self, slot, 4.0 * self->target->family->longest);
         left > 0 && chain_goes_on(self); left--)
        propose(self, slot);
}

const move base_split_move = {
    .name = "base_split", .changes = PART_ALIGNMENT, .cost = 0.05, .sweep = sweep};
