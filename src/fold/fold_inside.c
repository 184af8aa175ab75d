/* The inside sums of McCaskill (1990), from the shortest subsequences up. */
#include <math.h>

#include "core/numbers.h"
#include "fold/fold_tables.h"

/* The scale is lowered late and little, since one very stable hairpin must not make the rest of
 * the sequence underflow. */
static const double highest_ceiling = 1e230, rescale_margin = 1e40;

static double inside_of_pair(const fold_tables *self, int i, int j, int type)
{
    const loop_factors *loops = &self->loops;
    const int d = j - i;
    double sum = loop_hairpin(loops, i, j, type) * self->scale_power[d + 1];
#pragma GCC unroll 9
    for (int kind = 0; kind < SMALL_LOOPS; kind++) {
        const int p = i + 1 + small_loops[kind].left, q = j - 1 - small_loops[kind].right;
        const double inner = q > p ? fold_row(self, self->paired, q - p)[p] : 0;
        if (inner > 0)
            sum += inner * self->scale_power[d - (q - p)] *
                   loop_small(loops, kind, i, j, type,
                              pair_type_reversed(loop_pair_type(loops, p, q)));
    }
    double factors[LOOP_CLASSES];
    loop_pair_factors(loops, type, i + 1, j - 1, factors);
    for (int class = 0; class < LOOP_CLASSES; class ++)
        sum += factors[class] * self->loop_sum[class][i];
    sum +=
        fold_row(self, self->two_branches, d - 2)[i + 1] * fold_multiloop_closing(self, i, j, type);
    return sum * loop_pair_factor(loops, i, j);
}

/* Returns the largest value of the diagonal. */
static double inside_pairs(fold_tables *self, int d)
{
    const loop_factors *loops = &self->loops;
    double largest = 0;
    fold_sum_large_loops(self, d, d - 2 - FIRST_DIAGONAL, true);
    double *in_loop[] = {fold_in_loop_row(self, 0, d), fold_in_loop_row(self, 1, d),
                         fold_in_loop_row(self, 2, d)};
    for (int i = 0, j = d; j < self->length; i++, j++) {
        const int type = loop_pair_type(loops, i, j);
        if (type == NO_PAIR || (loops->known && !knowledge_allows_pair(loops->known, i, j)))
            continue;
        const double value = inside_of_pair(self, i, j, type);
        fold_row(self, self->paired, d)[i] = value;
        largest = max_real(largest, value);
        if (i == 0 || j + 1 == self->length)
            continue;
        double factors[LOOP_CLASSES];
        loop_pair_factors(loops, pair_type_reversed(type), j + 1, i - 1, factors);
        for (int class = 0; class < LOOP_CLASSES; class ++)
            in_loop[class][i] = value * factors[class];
        fold_row(self, self->first_branch, d)[i] =
            value * loop_multi_branch(loops, type, i - 1, j + 1);
    }
    fold_repeat_in_loop(self, d);
    return largest;
}

/* Adds to a strip of `two_branches` the ways in which the last branch starts at i + k + 1, for k
 * from `first` up to, but without, `end`. */
static void add_last_branches(fold_tables *self, int d, int i, int first, int end)
{
    first = max_int(first, FIRST_DIAGONAL);
    end = min_int(end, d - FIRST_DIAGONAL);
    if (first < end && i + d < self->length)
        self->sums->products(fold_row(self, self->two_branches, d) + i,
                             fold_row(self, self->branches, first) + i, self->stride,
                             fold_row(self, self->first_branch, d - first - 1) + i + first + 1,
                             1 - self->stride, end - first);
}

/* The terms of the batch from diagonal `batch` on that need none of its own diagonals. Those are
 * still zero, so the terms that do need them add nothing. */
static void begin_inside_batch(fold_tables *self, int batch)
{
    const ptrdiff_t stride = self->stride;
    for (int i = 0; i + batch < self->length; i += STRIP)
        for (int k = FIRST_DIAGONAL; k < batch; k += TERMS)
            for (int d = batch; d < batch + BATCH; d += BLOCK_ROWS)
                self->sums->block_products(
                    (strip_walk){fold_row(self, self->two_branches, d) + i, 0, stride},
                    (strip_walk){fold_row(self, self->branches, k) + i, stride, 0},
                    (strip_walk){fold_row(self, self->first_branch, d - k - 1) + i + k + 1,
                                 1 - stride, stride},
                    min_int(TERMS, batch - k));
}

/* Returns the largest value of the diagonal. */
static double inside_multiloops(fold_tables *self, int d)
{
    const int cells = self->length - d, batch = d - d % BATCH;
    double *first = fold_row(self, self->first_branch, d);
    double *two = fold_row(self, self->two_branches, d);
    double *any = fold_row(self, self->branches, d);
    for (int i = 0; i < cells; i += STRIP) {
        add_last_branches(self, d, i, 0, min_int(d - batch, batch));
        add_last_branches(self, d, i, batch, d);
    }
    double largest = 0;
    for (int i = 0; i < cells; i++) {
        first[i] += self->scale * first[i - self->stride];
        self->one_branch[i] = first[i] + self->scale * self->one_branch[i + 1];
        any[i] = self->one_branch[i] + two[i];
        largest = max_real(largest, any[i]);
    }
    return largest;
}

static void scale_row(const fold_tables *self, double *row, double factor)
{
    for (int i = 0; i < self->stride; i++)
        row[i] *= factor;
}

/* Lowers the scale so that diagonal `last` is divided by `excess`. */
static void rescale(fold_tables *self, int last, double excess)
{
    const double step = pow(excess, -1.0 / (last + 1));
    double *tables[] = {self->paired, self->first_branch, self->branches, self->two_branches};
    /* The rest of the batch is begun already. */
    for (int d = FIRST_DIAGONAL; d <= min_int(last + BATCH, self->span); d++)
        for (int k = 0; k < COUNT_OF(tables); k++)
            scale_row(self, fold_row(self, tables[k], d), pow(step, d + 1));
    for (int d = max_int(last - LOOP_ROWS + 1, 0); d <= last; d++) {
        for (int class = 0; class < LOOP_CLASSES; class ++)
            scale_row(self, fold_in_loop_row(self, class, d), pow(step, d + 1));
        fold_repeat_in_loop(self, d);
    }
    for (int i = 0; i + last < self->length; i++)
        self->one_branch[i] /= excess;
    fold_set_scale(self, self->scale * step);
}

/* In logs, since the exterior loop is not bounded by the span. */
static void sum_exterior(fold_tables *self)
{
    const double log_scale = log(self->scale);
    double *before = self->log_before, *after = self->log_after;
    for (int j = 0; j < self->length; j++) {
        double ratio = 1;
        for (int i = max_int(0, j - self->span); i < j; i++) {
            const double inside = fold_row(self, self->paired, j - i)[i];
            if (inside > 0)
                ratio +=
                    inside * fold_exterior_factor(self, i, j, before[i] - before[j], log_scale);
        }
        before[j + 1] = before[j] + log(min_real(ratio, FOLD_LIMIT));
    }
    for (int i = self->length - 1; i >= 0; i--) {
        double ratio = 1;
        for (int j = min_int(self->length - 1, i + self->span); j > i; j--) {
            const double inside = fold_row(self, self->paired, j - i)[i];
            if (inside > 0)
                ratio += inside *
                         fold_exterior_factor(self, i, j, after[j + 1] - after[i + 1], log_scale);
        }
        after[i] = after[i + 1] + log(min_real(ratio, FOLD_LIMIT));
    }
}

/* The value above which the scale is lowered. A batch is begun before its scale is known, so its
 * growth must fit as well, or else the product of any two values. */
static double find_ceiling(const fold_tables *self)
{
    const double stacking = 16; /* for each base, in a helix of G and C */
    double boost = 1;
    for (int i = 0; i < self->length; i++)
        boost = max_real(boost,
                         self->loops.stacked[i] * self->loops.stacked[i] * self->loops.paired[i]);
    return min_real(max_real(1e300 * pow(stacking * boost, -BATCH), 1e150), highest_ceiling);
}

double fold_inside(fold_tables *self)
{
    const double ceiling = find_ceiling(self);
    for (int d = FIRST_DIAGONAL; d <= self->span; d++) {
        if (d % BATCH == 0)
            begin_inside_batch(self, d);
        const double largest_pair = inside_pairs(self, d);
        const double largest = max_real(largest_pair, inside_multiloops(self, d));
        if (largest > ceiling)
            rescale(self, d, largest / ceiling * rescale_margin);
    }
    sum_exterior(self);
    return self->log_before[self->length];
}
