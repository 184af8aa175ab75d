#include "summary/tally.h"

#include "core/numbers.h"

/* Sequences on a circle are linked at some steps apart. A small family takes every step, and so
 * every pair; a large one takes steps from 1 to nearly half the circle. Returns the rows. */
static int choose_links(tally *self)
{
    const int count = self->family->count;
    const int steps = min_int(count, MAX_PARTNERS) / 2;
    int rows = 0;
    for (int k = 0; k < steps; k++) {
        const int step = 1 + k * (count / 2) / steps;
        for (int s = 0; s < (2 * step == count ? step : count); s++) {
            const int other = (s + step) % count;
            const tally_link link = {min_int(s, other), max_int(s, other), rows};
            self->links[self->link_count++] = link;
            rows += self->family->sequences[link.a].length;
        }
    }
    return rows;
}

static bool allocate(tally *self)
{
    const family *sequences = self->family;
    self->first_row = POOL_NEW(&self->memory, int, sequences->count + 1);
    self->links = POOL_NEW(&self->memory, tally_link, sequences->count * (MAX_PARTNERS / 2));
    if (self->memory.failed)
        return false;
    for (int s = 0; s < sequences->count; s++)
        self->first_row[s + 1] = self->first_row[s] + sequences->sequences[s].length;
    return sparse_counts_init(&self->pairs, sequences->residues) &&
           sparse_counts_init(&self->matches, choose_links(self)) &&
           split_counts_init(&self->splits, sequences->count);
}

bf_status tally_create(const family *sequences, tally_purpose purpose, tally **out, bf_error *err)
{
    pool memory = {0};
    tally *self = POOL_NEW(&memory, tally, 1);
    *out = NULL;
    if (self == NULL)
        return error_memory(err);
    self->memory = memory;
    self->family = sequences;
    self->purpose = purpose;
    reservoir_init(&self->kept, sequences);
    if (!allocate(self)) {
        tally_free(self);
        return error_memory(err);
    }
    *out = self;
    return BF_OK;
}

void tally_free(tally *self)
{
    if (self == NULL)
        return;
    sparse_counts_free(&self->pairs);
    sparse_counts_free(&self->matches);
    split_counts_free(&self->splits);
    reservoir_clear(&self->kept);
    pool_free(&self->memory);
}

bool tally_project_pairs(const tally *self, const alignment *rows, const structure *columns,
                         sparse_counts *pairs)
{
    for (int left = 0; left < rows->columns; left++) {
        const int right = columns->partner[left];
        if (right < left)
            continue;
        if (!sparse_counts_reserve(pairs, rows->rows))
            return false;
        for (int s = 0; s < rows->rows; s++) {
            const int16_t *row = alignment_row(rows, s);
            if (row[left] != GAP && row[right] != GAP)
                sparse_counts_add(pairs, self->first_row[s] + row[left], row[right], 1);
        }
    }
    return true;
}

static bool count_matches(tally *self, const alignment *rows)
{
    const int columns = rows->columns;
    for (int k = 0; k < self->link_count; k++) {
        const tally_link link = self->links[k];
        const int16_t *a = alignment_row(rows, link.a);
        const int16_t *b = alignment_row(rows, link.b);
        if (!sparse_counts_reserve(&self->matches, columns))
            return false;
        for (int c = 0; c < columns; c++)
            if (a[c] != GAP && b[c] != GAP)
                sparse_counts_add(&self->matches, link.first_row + a[c], b[c], 1);
    }
    return true;
}

bf_status tally_add(tally *self, const state *sample, bf_error *err)
{
    if (!tally_project_pairs(self, &sample->alignment, &sample->structure, &self->pairs) ||
        !count_matches(self, &sample->alignment) ||
        !split_counts_add_tree(&self->splits, &sample->tree))
        return error_memory(err);
    self->samples++;
    return self->purpose == TALLY_FOR_SUMMARY ? reservoir_offer(&self->kept, sample, err) : BF_OK;
}

bf_status tally_merge(tally *into, const tally *from, bf_error *err)
{
    if (!sparse_counts_merge(&into->pairs, &from->pairs) ||
        !sparse_counts_merge(&into->matches, &from->matches) ||
        !split_counts_merge(&into->splits, &from->splits))
        return error_memory(err);
    into->samples += from->samples;
    return reservoir_merge(&into->kept, &from->kept, err);
}
