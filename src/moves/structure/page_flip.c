/* Moves a group of pairs to their other pages. The group holds every pair that crosses one of its
 * pairs, so both pages stay nested. It does not depend on the pages, so the flip undoes itself. */
#include "core/numbers.h"
#include "moves/structure/column_helix.h"

/* Columns for each proposal of a sweep. */
enum { COLUMNS_A_FLIP = 30 };

/* A pair takes along the pairs nested within this many columns of its ends: none, its stack, or
 * its whole stem through small loops. */
static const int REACHES[] = {0, 1, 1, 4, 4, 10};

typedef struct {
    const structure *before;
    structure *after;
    int *members; /* 5' columns */
    int count;
} pair_group;

static void join(pair_group *group, int column)
{
    const int mate = group->before->partner[column];
    if (group->after->page[column] != group->before->page[column])
        return;
    structure_pair(group->after, column, mate, !group->before->page[column]);
    group->members[group->count++] = min_int(column, mate);
}

/* The first paired column within `reach` steps from this one, or UNPAIRED. */
static int next_paired(const structure *pairs, int column, int step, int reach)
{
    for (int c = column + step; reach-- > 0 && c >= 0 && c < pairs->length; c += step)
        if (pairs->partner[c] != UNPAIRED)
            return c;
    return UNPAIRED;
}

static void join_neighbours(pair_group *group, int left, int reach)
{
    const structure *pairs = group->before;
    const int right = pairs->partner[left];
    for (int c = left + 1; c < right; c++)
        if (pairs->partner[c] > right ||
            (pairs->partner[c] < left && pairs->partner[c] != UNPAIRED))
            join(group, c);
    for (int step = -1; step <= 1; step += 2) {
        const int near = next_paired(pairs, left, step, reach);
        if (near != UNPAIRED && pairs->partner[near] == next_paired(pairs, right, -step, reach))
            join(group, near);
    }
}

static int random_opener(gsl_rng *rng, const structure *pairs, int pair_count)
{
    int column = -1;
    for (int left = random_below(rng, pair_count); left >= 0;) {
        column++;
        left -= pairs->partner[column] > column;
    }
    return column;
}

static void sweep(markov_chain *self, move_slot *slot)
{
    const structure *pairs = &self->state.structure;
    const int pair_count = structure_pair_count(pairs);
    if (!self->target->has_pages || pair_count == 0)
        return;
    const double usual =
        1 + (double)min_int(self->target->family->longest, MOST_EDITED_COLUMNS) / COLUMNS_A_FLIP;
    for (int left = chain_proposal_count(self, slot, usual); left > 0; left--) {
        const int reach = REACHES[random_below(self->rng, COUNT_OF(REACHES))];
        pair_group group = {pairs, edit_begin(self), self->scratch, 0};
        join(&group, random_opener(self->rng, pairs, pair_count));
        for (int k = 0; k < group.count; k++)
            join_neighbours(&group, group.members[k], reach);
        edit_propose(self, slot, 0);
    }
}

const move page_flip_move = {
    .name = "page_flip", .changes = PART_STRUCTURE, .cost = 0.02, .sweep = sweep};
