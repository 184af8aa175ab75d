#include "moves/structure/column_helix.h"

#include <math.h>
#include <string.h>

#include "core/numbers.h"
#include "core/pages.h"

column_helix helix_opening_at(const structure *pairs, int left)
{
    column_helix found = {left, pairs->partner[left], 0, pairs->page[left]};
    if (!has_pair(pairs, left - 1, found.right + 1, found.page))
        while (has_pair(pairs, left + found.length, found.right - found.length, found.page))
            found.length++;
    return found;
}

bool helix_fits(const structure *pairs, column_helix added, int min_hairpin)
{
    if (added.left < 0 || added.right >= pairs->length ||
        added.right - added.left + 1 < 2 * added.length + min_hairpin)
        return false;
    for (int k = 0; k < added.length; k++)
        if (pairs->partner[added.left + k] != UNPAIRED ||
            pairs->partner[added.right - k] != UNPAIRED)
            return false;
    return !has_pair(pairs, added.left - 1, added.right + 1, added.page) &&
           !has_pair(pairs, added.left + added.length, added.right - added.length, added.page);
}

void helix_add(structure *pairs, column_helix added)
{
    for (int k = 0; k < added.length; k++)
        structure_pair(pairs, added.left + k, added.right - k, added.page);
}

void helix_remove(structure *pairs, column_helix removed)
{
    for (int k = 0; k < removed.length; k++)
        structure_unpair(pairs, removed.left + k);
}

int open_pages(const markov_chain *self, const structure *pairs, int left, int right, int *pages)
{
    pages[0] = 0;
    if (!self->target->has_pages)
        return 1;
    int count = 0;
    for (int page = 0; page < PAGES; page++)
        if (!structure_crosses(pairs, left, right, page))
            pages[count++] = page;
    return count;
}

void pair_log_odds(markov_chain *self, const double *unpaired, const column_pair *pairs, int count,
                   double *out)
{
    likelihood_pairs(self->likelihood, pairs, count, out);
    for (int k = 0; k < count; k++)
        out[k] -= unpaired[pairs[k].left] + unpaired[pairs[k].right];
}

structure *edit_begin(markov_chain *self)
{
    structure *pairs = &self->proposal.structure;
    structure_copy(pairs, &self->state.structure);
    if (!self->target->has_pages)
        memset(pairs->page, 0, (size_t)pairs->length);
    return pairs;
}

bool edit_propose(markov_chain *self, move_slot *slot, double log_hastings)
{
    if (self->target->has_pages || pages_canonical(&self->proposal.structure, self->scratch))
        return chain_propose(self, slot, PART_STRUCTURE, log_hastings);
    return chain_accept(self, slot, -INFINITY, 0);
}
