#include "screen/profile.h"

#include <gsl/gsl_sort.h>
#include <string.h>

#include "core/numbers.h"

/* The steps from a residue in column `from` to the next one in a column, `to`. */
static void count_steps(column_counts *counts, int from, int to, int inserted, float weight)
{
    if (inserted > 0) {
        counts[to].insertions += weight;
        counts[to].inserted_residues += weight * (float)inserted;
    }
    if (to == from + 1) {
        counts[to].match_to_match += inserted == 0 ? weight : 0;
        return;
    }
    counts[from + 1].match_to_deletion += weight;
    for (int c = from + 2; c < to; c++)
        counts[c].deletion_to_deletion += weight;
    counts[to].deletion_to_match += weight;
}

void profile_add(profile *self, const profile_row *row, double weight)
{
    for (int i = 0, last = -1; i < row->sequence->length; i++) {
        const int c = row->column[i], base = mask_base(row->sequence->masks[i]);
        if (c == GAP)
            continue;
        if (base < BASES)
            self->counts[c].bases[base] += (float)weight;
        if (last >= 0)
            count_steps(self->counts, row->column[last], c, i - last - 1, (float)weight);
        last = i;
    }
}

row_span profile_row_span(const profile_row *row)
{
    row_span span = {0, row->sequence->length - 1};
    while (span.first <= span.last && row->column[span.first] == GAP)
        span.first++;
    while (span.last > span.first && row->column[span.last] == GAP)
        span.last--;
    return span;
}

int profile_row_overhang(const profile_row *row, int columns, int side)
{
    const row_span span = profile_row_span(row);
    if (span.first > span.last)
        return 0;
    return side == 0 ? span.first - row->column[span.first]
                     : row->sequence->length - span.last - columns + row->column[span.last];
}

void profile_row_run_on(const profile_row *row, int columns, int side)
{
    const row_span span = profile_row_span(row);
    const int step = side == 0 ? -1 : 1;
    const int last_residue = side == 0 ? 0 : row->sequence->length - 1;
    const int last_column = side == 0 ? 0 : columns - 1;
    for (int i = side == 0 ? span.first : span.last;
         span.first <= span.last && i != last_residue && row->column[i] != last_column; i += step)
        row->column[i + step] = row->column[i] + step;
}

void profile_row_bases(const profile_row *row, const int *site_of, int sites, uint8_t *bases)
{
    memset(bases, BASES, (size_t)sites);
    for (int i = 0; i < row->sequence->length; i++) {
        const int column = row->column[i];
        const int site = site_of != NULL && column != GAP ? site_of[column] : column;
        if (site != GAP)
            bases[site] = (uint8_t)mask_base(row->sequence->masks[i]);
    }
}

int bases_in_common(const uint8_t *a, const uint8_t *b, int columns)
{
    int common = 0;
    for (int c = 0; c < columns; c++)
        common += (a[c] == b[c]) & (a[c] < BASES);
    return common;
}

/* One half at 87% identity, and a tenth at 72%. */
double redundancy(int common, int residues)
{
    const double differing = residues > 0 ? 1 - (double)common / residues : 0;
    return 1 / (1 + pow(differing / 0.13, 3));
}

/* Sorts the values, and their weights with them. */
static double weighted_median(double *values, double *weights, int count, double total)
{
    gsl_sort2(values, 1, weights, 1, (size_t)count);
    int k = 0;
    for (double below = weights[0]; k + 1 < count && below <= total / 2; below += weights[k])
        k++;
    return values[k];
}

/* The spread is the median distance from the median, and a little more. */
static overhangs measure_overhangs(const profile *self, const profile_row *rows, int count,
                                   int side, double *room)
{
    const double least_spread = 2;
    double *values = room, *weights = room + count, total = 0;
    for (int r = 0; r < count; r++) {
        values[r] = profile_row_overhang(&rows[r], self->columns, side);
        total += weights[r] = rows[r].weight;
    }
    const double median = weighted_median(values, weights, count, total);
    for (int r = 0; r < count; r++)
        values[r] = fabs(values[r] - median);
    return (overhangs){median, least_spread + weighted_median(values, weights, count, total)};
}

double profile_count(profile *self, profile_row *rows, int count, pool *scratch)
{
    const size_t columns = (size_t)self->columns;
    uint8_t *bases = POOL_NEW(scratch, uint8_t, (size_t)count * columns);
    double *room = POOL_NEW(scratch, double, 2 * count), total = 0;
    if (scratch->failed)
        return 0;
    for (int r = 0; r < count; r++)
        profile_row_bases(&rows[r], NULL, self->columns, bases + r * columns);
    memset(self->counts, 0, sizeof *self->counts * columns);
    for (int r = 0; r < count; r++) {
        const uint8_t *own = bases + r * columns;
        const int residues = bases_in_common(own, own, self->columns);
        double copies = 0;
        for (int other = 0; other < count; other++)
            copies +=
                redundancy(bases_in_common(own, bases + other * columns, self->columns), residues);
        total += rows[r].weight = 1 / copies;
        profile_add(self, &rows[r], rows[r].weight);
    }
    for (int side = 0; side < 2; side++)
        self->ends[side] = measure_overhangs(self, rows, count, side, room);
    return total;
}
