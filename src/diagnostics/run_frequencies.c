#include "diagnostics/run_frequencies.h"

typedef struct {
    const tally *const *runs;
    int count;
    feature_kind kind;
    double notable;
    double *out; /* null while only counting */
    size_t features;
} listing;

/* A cell of the pairs or the matches, or a split. */
typedef struct {
    int row, column;
    const uint64_t *side;
} feature;

static const sparse_counts *table_of(const listing *self, int r)
{
    return self->kind == FEATURE_PAIRS ? &self->runs[r]->pairs : &self->runs[r]->matches;
}

static double frequency(const listing *self, int r, feature of)
{
    const int seen = self->kind == FEATURE_SPLITS
                         ? split_counts_of(&self->runs[r]->splits, of.side)
                         : sparse_counts_at(table_of(self, r), of.row, of.column);
    return (double)seen / self->runs[r]->samples;
}

/* A feature is listed by the first run in which it is notable. */
static void offer(listing *self, int by_run, feature of)
{
    for (int r = by_run; r >= 0; r--)
        if ((frequency(self, r, of) >= self->notable) != (r == by_run))
            return;
    for (int r = 0; r < self->count && self->out != NULL; r++)
        self->out[self->features * (size_t)self->count + (size_t)r] = frequency(self, r, of);
    self->features++;
}

static void list_splits(listing *self, int r)
{
    const split_counts *splits = &self->runs[r]->splits;
    for (int k = 0; k < splits->count; k++) {
        const uint64_t *side = split_counts_side(splits, k);
        const int size = side_size(side, splits->words);
        if (size > 1 && size < splits->leaves - 1)
            offer(self, r, (feature){.side = side});
    }
}

static void list_cells(listing *self, int r)
{
    const sparse_counts *table = table_of(self, r);
    for (int row = 0; row < table->rows; row++)
        for (const count_entry *entry = sparse_counts_first(table, row); entry != NULL;
             entry = sparse_counts_next(table, entry))
            offer(self, r, (feature){.row = row, .column = entry->column});
}

static void list(listing *self)
{
    self->features = 0;
    for (int r = 0; r < self->count; r++)
        (self->kind == FEATURE_SPLITS ? list_splits : list_cells)(self, r);
}

double *run_frequencies(const tally *const *runs, int count, feature_kind kind, double notable,
                        pool *memory, size_t *features)
{
    listing self = {runs, count, kind, notable, NULL, 0};
    list(&self);
    self.out = POOL_NEW(memory, double, self.features *(size_t)count);
    list(&self);
    *features = self.features;
    return self.out;
}
