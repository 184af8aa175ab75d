#include "screen/profile.h"

#include <gsl/gsl_sort.h>
#include <limits.h>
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

int profile_row_column(const profile_row *row, row_span span, int i)
{
    if (span.first > span.last)
        return INT_MIN;
    const int nearest = clamp_int(i, span.first, span.last);
    return row->column[nearest] == GAP ? INT_MIN : row->column[nearest] + i - nearest;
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

/* How far a row with `residues` is told by another that has `common` of them: 1 for a copy, one
 * half at 87% identity, and a tenth at 72%. */
static float redundancy(int common, int residues)
{
    const float distance = residues > 0 ? (1 - (float)common / (float)residues) / 0.13F : 0;
    return 1 / (1 + distance * distance * distance);
}

/* The first round gives one over the number of copies. In the later ones a crowd counts by its
 * weight, so that it takes nothing from its distant relatives. */
double weigh_against_copies(const int *common, int count, double *weights, pool *scratch)
{
    enum { ROUNDS = 4 };
    double *told = POOL_NEW(scratch, double, count), total = 0;
    for (int a = 0; a < count; a++)
        weights[a] = 1;
    for (int round = 0; round < ROUNDS && told != NULL; round++) {
        for (int a = 0; a < count; a++) {
            const int *own = common + (size_t)a * (size_t)count;
            told[a] = 0;
            for (int b = 0; b < count; b++)
                told[a] += weights[b] * redundancy(own[b], own[a]);
        }
        total = 0;
        for (int a = 0; a < count; a++)
            total += weights[a] /= told[a];
    }
    return total;
}

/* Sorts the values, and their weights with them. */
static double weighted_median(double *values, double *weights, int count, double total)
{
    gsl_sort2(values, 1, weights, 1, (size_t)count);
    int k = 0;
    double below = weights[0];
    while (k + 1 < count && below <= total / 2)
        below += weights[++k];
    return values[k];
}

/* The spread is the median distance from the median, and a little more. */
static overhangs measure_overhangs(const profile *self, const profile_row *rows, int count,
                                   int side, double *room)
{

    double *values = room, *weights = room + count, total = 0;
    for (int r = 0; r < count; r++) {
        values[r] = profile_row_overhang(&rows[r], self->columns, side);
        total += weights[r] = rows[r].weight;
    }
    const double median = weighted_median(values, weights, count, total);
    for (int r = 0; r < count; r++)
        values[r] = fabs(values[r] - median);
    return (overhangs){median, LEAST_SPREAD + weighted_median(values, weights, count, total)};
}

double profile_count(profile *self, profile_row *rows, int count, pool *scratch)
{
    const size_t columns = (size_t)self->columns;
    uint8_t *bases = POOL_NEW(scratch, uint8_t, (size_t)count * columns);
    int *common = POOL_NEW(scratch, int, (size_t)count *(size_t)count);
    double *room = POOL_NEW(scratch, double, 2 * count);
    if (scratch->failed)
        return 0;
    for (int a = 0; a < count; a++) {
        profile_row_bases(&rows[a], NULL, self->columns, bases + a * columns);
        for (int b = 0; b <= a; b++)
            common[a * count + b] = common[b * count + a] =
                bases_in_common(bases + a * columns, bases + b * columns, self->columns);
    }
    const double total = weigh_against_copies(common, count, room, scratch);
    memset(self->counts, 0, sizeof *self->counts * columns);
    for (int r = 0; r < count; r++) {
        rows[r].weight = room[r];
        profile_add(self, &rows[r], rows[r].weight);
    }
    for (int side = 0; side < 2; side++)
        self->ends[side] = measure_overhangs(self, rows, count, side, room);
    return total;
}
