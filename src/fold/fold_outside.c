/* The outside sums of McCaskill (1990), from the longest subsequences down. Each is the derivative
 * of an inside sum. */
#include <math.h>

#include "core/numbers.h"
#include "fold/fold_tables.h"

static double *outside_row(const fold_tables *self, int d)
{
    return fold_ring_row(self, self->outside, d % OUTSIDE_ROWS);
}

/* Adds to a strip of diagonal d what it gets, as either part of two or more branches, from the
 * diagonals `first` up to, but without, `end`. */
static void add_wider_loops(fold_tables *self, int d, int i, int first, int end)
{
    first = max_int(first, d + FIRST_DIAGONAL + 1);
    end = min_int(end, self->span + 1);
    if (first >= end || i + d >= self->length)
        return;
    const int other = first - d - 1; /* the diagonal of the other part */
    const double *wider = fold_row(self, self->two_branches, first) + i;
    if (first < self->length - i)
        self->sums->products(fold_row(self, self->as_earlier, d % BATCH) + i, wider, self->stride,
                             fold_row(self, self->first_branch, other) + i + d + 1, self->stride,
                             min_int(end, self->length - i) - first);
    if (first < i + STRIP + d)
        self->sums->products(fold_row(self, self->as_last, d % BATCH) + i, wider - other - 1,
                             self->stride - 1,
                             fold_row(self, self->branches, other) + i - other - 1,
                             self->stride - 1, min_int(end, i + STRIP + d) - first);
}

/* The two halves of add_wider_loops() for a block of diagonals from d on, and up to TERMS wider
 * ones from `first` on. Earlier branches share their loop's start i, and last ones its end j. */
static void add_block_as_earlier(fold_tables *self, int d, int i, int first)
{
    const ptrdiff_t stride = self->stride;
    self->sums->block_products(
        (strip_walk){fold_row(self, self->as_earlier, d % BATCH) + i, 0, stride},
        (strip_walk){fold_row(self, self->two_branches, first) + i, stride, 0},
        (strip_walk){fold_row(self, self->first_branch, first - d - 1) + i + d + 1, stride,
                     1 - stride},
        min_int(TERMS, min_int(self->span + 1, self->length - i) - first));
}

static void add_block_as_last(fold_tables *self, int d, int j, int first)
{
    const ptrdiff_t stride = self->stride;
    self->sums->block_products(
        (strip_walk){fold_row(self, self->as_last, d % BATCH) + j - d, 0, stride - 1},
        (strip_walk){fold_row(self, self->two_branches, first) + j - first, stride - 1, 0},
        (strip_walk){fold_row(self, self->branches, first - d - 1) + j - first, stride - 1,
                     -stride},
        min_int(TERMS, min_int(self->span + 1, j + STRIP) - first));
}

/* The terms of the batch from diagonal `batch` on that come from beyond it. */
static void begin_outside_batch(fold_tables *self, int batch)
{
    const int end = batch + BATCH;
    for (int place = 0; place < BATCH; place++) {
        fold_clear_row(self, fold_row(self, self->as_earlier, place));
        fold_clear_row(self, fold_row(self, self->as_last, place));
    }
    for (int i = 0; i + end < self->length; i += STRIP)
        for (int k = end; k <= min_int(self->span, self->length - 1 - i); k += TERMS)
            for (int d = batch; d < end; d += BLOCK_ROWS)
                add_block_as_earlier(self, d, i, k);
    for (int j = end; j < self->length; j += STRIP)
        for (int k = end; k <= min_int(self->span, j + STRIP - 1); k += TERMS)
            for (int d = batch; d < end; d += BLOCK_ROWS)
                add_block_as_last(self, d, j, k);
}

static void outside_multiloops(fold_tables *self, int d)
{
    const int cells = self->length - d, batch = d - d % BATCH;
    double *two = fold_row(self, self->two_branches, d), *first = self->first_branch_outside;
    const double *any = fold_row(self, self->as_earlier, d % BATCH);
    const double *last = fold_row(self, self->as_last, d % BATCH);
    if (d == batch + BATCH - 1)
        begin_outside_batch(self, batch);
    for (int i = 0; i < cells; i += STRIP)
        add_wider_loops(self, d, i, d, batch + BATCH);
    fold_clear_row(self, two);
    for (int i = cells - 1; i >= 0; i--) {
        const double closing = i > 0 ? outside_row(self, d + 2)[i - 1] : 0;
        const double shifted = i > 0 ? self->scale * self->one_branch[i - 1] : 0;
        two[i] = any[i];
        if (closing > 0)
            two[i] +=
                closing * fold_multiloop_closing(self, i - 1, i + d + 1,
                                                 loop_pair_type(&self->loops, i - 1, i + d + 1));
        two[i] = min_real(two[i], FOLD_LIMIT);
        self->one_branch[i] = min_real(any[i] + shifted, FOLD_LIMIT);
        first[i] = min_real(self->scale * first[i] + last[i] + self->one_branch[i], FOLD_LIMIT);
    }
}

/* All but the exterior loop, for a pair that is not at an end of the sequence. */
static double outside_of_pair(const fold_tables *self, int p, int q, int type)
{
    const loop_factors *loops = &self->loops;
    const int inner = pair_type_reversed(type);
    double sum = self->first_branch_outside[p] * loop_multi_branch(loops, type, p - 1, q + 1);
#pragma GCC unroll 9
    for (int kind = 0; kind < SMALL_LOOPS; kind++) {
        const int i = p - 1 - small_loops[kind].left, j = q + 1 + small_loops[kind].right;
        const double outer = j - i <= self->span ? outside_row(self, j - i)[i] : 0;
        if (outer > 0)
            sum += outer * self->scale_power[j - i - (q - p)] *
                   loop_small(loops, kind, i, j, loop_pair_type(loops, i, j), inner);
    }
    double factors[LOOP_CLASSES];
    loop_pair_factors(loops, inner, q + 1, p - 1, factors);
    for (int class = 0; class < LOOP_CLASSES; class ++)
        sum += factors[class] * self->loop_sum[class][p];
    return sum;
}

static void outside_pairs(fold_tables *self, int d)
{
    const loop_factors *loops = &self->loops;
    const double log_scale = log(self->scale), log_total = self->log_before[self->length];
    fold_sum_large_loops(self, d, self->span - d - 2, false);
    double *in_loop[] = {fold_in_loop_row(self, 0, d), fold_in_loop_row(self, 1, d),
                         fold_in_loop_row(self, 2, d)};
    double *outside = outside_row(self, d);
    fold_clear_row(self, outside);
    for (int i = 0, j = d; j < self->length; i++, j++) {
        double *inside = &fold_row(self, self->paired, d)[i];
        if (*inside <= 0)
            continue;
        const int type = loop_pair_type(loops, i, j);
        double value = fold_exterior_factor(
            self, i, j, self->log_before[i] + self->log_after[j + 1] - log_total, log_scale);
        if (i > 0 && j + 1 < self->length)
            value += outside_of_pair(self, i, j, type);

        /* Inner pairs need the factor of the pair itself, so it moves over to this side. */
        const double own = loop_pair_factor(loops, i, j);
        outside[i] = value = min_real(value * own, FOLD_LIMIT);
        *inside = *inside / own * value;
        double factors[LOOP_CLASSES];
        loop_pair_factors(loops, type, i + 1, j - 1, factors);
        for (int class = 0; class < LOOP_CLASSES; class ++)
            in_loop[class][i] = value * factors[class];
    }
    fold_repeat_in_loop(self, d);
}

void fold_outside(fold_tables *self)
{
    fold_clear_row(self, self->one_branch);
    for (int d = self->span; d >= FIRST_DIAGONAL; d--) {
        outside_multiloops(self, d);
        outside_pairs(self, d);
    }
}
