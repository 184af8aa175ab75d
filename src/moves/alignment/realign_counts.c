#include "moves/alignment/realign_counts.h"

#include <math.h>
#include <string.h>

column_counts column_counts_create(const target *posterior, pool *memory)
{
    column_counts self;
    for (int kind = 0; kind < COUNT_KINDS; kind++)
        self.of[kind] = POOL_NEW(memory, int, posterior->max_columns + 2);
    return self;
}

row_set row_set_create(const target *posterior, pool *memory)
{
    return (row_set){POOL_NEW(memory, int, posterior->family->count),
                     POOL_NEW(memory, int, posterior->alignment_scores.link_count), 0, 0};
}

static void add_row(const column_counts *self, const target *posterior, const alignment *columns,
                    int s)
{
    const int16_t *row = alignment_row(columns, s);
    const row_span span = alignment_span(columns, s);
    int *restrict present = self->of[COUNT_PRESENT], *restrict staying = self->of[COUNT_STAYING];
    present[span.first]++;
    for (int c = span.first + 1; c <= span.last; c++) {
        present[c] += row[c] >= 0;
        staying[c] += (row[c] | row[c - 1]) >= 0;
    }
    if (posterior->alignment_scores.ends_are_missing) {
        self->of[COUNT_FIRST][span.first]++;
        self->of[COUNT_LAST][span.last]++;
    }
    if (posterior->length_shares == NULL)
        return;
    const int *shares = posterior->length_shares[s].by_position;
    int *restrict length = self->of[COUNT_LENGTH];
    for (int c = span.first; c <= span.last; c++)
        length[c] += shares[row[c]];
}

/* Adds `cost` where a gap of `row` faces residues of `other` in a column and in the one before. */
static void add_running_gaps(const int16_t *row, const int16_t *other, int from, int end, int cost,
                             int *restrict sums)
{
    for (int c = from; c < end; c++)
        sums[c] += (row[c] & row[c - 1] & ~(other[c] | other[c - 1])) < 0 ? cost : 0;
}

static void add_link(const column_counts *self, const target *posterior, const alignment *columns,
                     int index)
{
    const sequence_pair *link = &posterior->precomputed->links[index];
    const gap_scores *scores = &posterior->alignment_scores.gaps[index];
    const int inner = reopening_cost(scores, false), outer = reopening_cost(scores, true);
    const int ends[] = {link->a, link->b};
    int *sums = self->of[COUNT_REOPENING];
    for (int k = 0; k < 2; k++) {
        const int16_t *row = alignment_row(columns, ends[k]);
        const int16_t *other = alignment_row(columns, ends[1 - k]);
        const row_span span = alignment_span(columns, ends[k]);
        add_running_gaps(row, other, 1, span.first, outer, sums);
        add_running_gaps(row, other, span.first + 1, span.last, inner, sums);
        add_running_gaps(row, other, span.last + 1, columns->columns, outer, sums);
    }
}

void column_counts_fill(const column_counts *self, const target *posterior,
                        const alignment *columns, const row_set *set)
{
    for (int kind = 0; kind < COUNT_KINDS; kind++)
        memset(self->of[kind], 0, sizeof(int) * (size_t)columns->columns);
    for (int r = 0; r < set->row_count; r++)
        add_row(self, posterior, columns, set->rows[r]);
    for (int l = 0; l < set->link_count; l++)
        add_link(self, posterior, columns, set->links[l]);
}
