#include "screen/pile.h"

#include <limits.h>

#include "core/numbers.h"
#include "screen/pile_columns.h"
#include "screen/pile_ends.h"
#include "screen/stacks.h"

/* The profile's anchoring for a new pile, and for rows that are known to be members. */
static const double FIRST_ANCHORING = 0.5, MEMBER_ANCHORING = 0.99;
static const double COPY_IDENTITY = 0.9;

int pile_most_columns(int longest)
{
    return 2 * longest;
}

static void count_rows(pile *self)
{
    pool scratch = {0};
    self->effective_count = profile_count(&self->profile, self->rows, self->count, &scratch);
    self->memory.failed |= scratch.failed;
    pool_free(&scratch);
}

static void find_stacks(pile *self)
{
    pool scratch = {0};
    profile_find_stacks(&self->profile, self->rows, self->count, &scratch);
    self->memory.failed |= scratch.failed;
    pool_free(&scratch);
}

void pile_init(pile *self, const sequence *seed, int longest)
{
    *self = (pile){.count = 1, .most_columns = pile_most_columns(longest)};
    self->rows[0] = (profile_row){seed, POOL_NEW(&self->memory, int, seed->length), 1};
    self->profile = (profile){
        seed->length,
        POOL_NEW(&self->memory, column_counts, self->most_columns),
        .anchoring = FIRST_ANCHORING,
        .stacks = POOL_NEW(&self->memory, column_stack, self->most_columns / 2),
    };
    if (self->memory.failed)
        return;
    for (int i = 0; i < seed->length; i++)
        self->rows[0].column[i] = i;
    count_rows(self);
}

void pile_free(pile *self)
{
    pool_free(&self->memory);
}

/* Whether nearly all of a row, flanks and all, is in another. It would vouch for its flanks. */
static bool repeats(const profile_row *row, const profile_row *other)
{
    const row_span span = profile_row_span(row), other_span = profile_row_span(other);

    int common = 0;
    for (int i = 0, j = 0; i < row->sequence->length && j < other->sequence->length;) {
        const int c = profile_row_column(row, span, i),
                  d = profile_row_column(other, other_span, j);
        common += c == d && c != INT_MIN && row->sequence->masks[i] == other->sequence->masks[j];
        i += c <= d;
        j += d <= c;
    }
    return common > COPY_IDENTITY * row->sequence->length;
}

static profile_row align_new_row(pile *self, profile_aligner *aligner, const sequence *bases)
{
    const profile_row row = {bases, POOL_NEW(&self->memory, int, bases->length), 0};
    if (!self->memory.failed) {
        profile_align(aligner, &self->profile, bases);
        profile_best_path(aligner, row.column);
    }
    self->memory.failed |= aligner->memory.failed;
    return row;
}

void pile_add(pile *self, profile_aligner *aligner, const sequence *bases)
{
    if (self->count == PILE_ROWS)
        return;
    const profile_row row = align_new_row(self, aligner, bases);
    bool is_new = !self->memory.failed;
    for (int r = 0; r < self->count && is_new; r++)
        is_new = !repeats(&row, &self->rows[r]);
    if (is_new)
        self->rows[self->count++] = row;
}

void pile_lead(pile *self, profile_aligner *aligner, const sequence *bases)
{
    int r = 0;
    while (r < min_int(self->count, PILE_ROWS - 1) && self->rows[r].sequence != bases)
        r++;
    if (r == 0)
        return;
    self->count = max_int(self->count, r + 1);
    self->rows[r] = self->rows[0];
    self->rows[0] = align_new_row(self, aligner, bases);
}

/* Aligns each row to the profile of the others. `all` may be null. */
static void realign_rows(pile *self, profile_aligner *aligner, double anchoring, testimony *all)
{
    self->profile.anchoring = anchoring;
    for (int r = self->count - 1; r >= 0 && !aligner->memory.failed; r--) {
        profile_row *row = &self->rows[r];
        profile_add(&self->profile, row, -row->weight);
        profile_align(aligner, &self->profile, row->sequence);
        profile_best_path(aligner, row->column);
        if (all != NULL)
            pile_hear_row(self, aligner, row, all);
        profile_add(&self->profile, row, row->weight);
    }
    self->memory.failed |= aligner->memory.failed;
}

void pile_refine(pile *self, profile_aligner *aligner)
{
    if (self->memory.failed || self->count == 1)
        return;
    self->profile.stack_count = 0;
    pile_offer_overhang(self, 0);
    pile_offer_overhang(self, 1);
    count_rows(self);
    pool scratch = {0};
    testimony *all = POOL_NEW(&scratch, testimony, self->profile.columns);
    self->memory.failed |= scratch.failed;
    if (!self->memory.failed) {
        realign_rows(self, aligner, 0, all);
        find_stacks(self);
        pile_choose_columns(self, pile_homologous_columns(self, all));
    }
    pool_free(&scratch);
    self->profile.stack_count = 0;
    count_rows(self);
    pile_take_flush_ends(self);
    count_rows(self);
}

void pile_learn_stacks(pile *self, profile_aligner *aligner)
{
    if (self->memory.failed || self->count == 1)
        return;
    find_stacks(self);
    if (self->is_flush[0] || self->is_flush[1]) {
        realign_rows(self, aligner, MEMBER_ANCHORING, NULL);
        count_rows(self);
        find_stacks(self);
    }
    /* The more rows have set the ends, the less is a sequence believed that stops short of them. */
    self->profile.anchoring = 1 - (1 - FIRST_ANCHORING) / self->effective_count;
}

void pile_finish(pile *self, profile_aligner *aligner)
{
    enum { PASSES = 2 };
    if (self->memory.failed)
        return;
    pile_take_open_ends(self);
    for (int pass = 0; pass < PASSES && self->count > 1; pass++) {
        count_rows(self);
        realign_rows(self, aligner, MEMBER_ANCHORING, NULL);
        pile_choose_columns(self, (row_span){0, self->profile.columns - 1});
    }
    count_rows(self);
}
