#include "fold/fold_tables.h"

#include <math.h>
#include <string.h>

#include "core/numbers.h"

enum { PADDING = 64, FIRST_DIAGONAL = MIN_HAIRPIN_LOOP + 1 };

/* The scale is lowered late and little, since one very stable hairpin must not make the rest of
 * the sequence underflow. */
static const double rescale_above = 1e230, rescale_to = 1e190;

/* An outside value gets here only where the inside value has underflowed; the cut keeps 0 x inf
 * away. */
static const double outside_limit = 1e250;

static void set_scale(fold_tables *self, double scale)
{
    self->scale = scale;
    self->scale_power[0] = 1;
    for (int k = 1; k <= self->span + PADDING; k++)
        self->scale_power[k] = self->scale_power[k - 1] * scale;

    int count[LOOP_CLASSES] = {0};
    for (int size = 0; size <= MAX_INTERIOR_LOOP; size++) {
        for (int left = 0; left <= size; left++) {
            double factor = 0;
            const int class = loop_class(self->loops.energies, left, size - left, &factor);
            if (class == LOOP_CLASSES)
                continue;
            loop_shapes *shapes = &self->shapes[class];
            const int k = count[class]++;
            shapes->inward[k] = left + 1 - (size + 2) * self->stride;
            shapes->outward[k] = -shapes->inward[k];
            shapes->factor[k] = factor * self->scale_power[size + 2];
        }
        for (int class = 0; class < LOOP_CLASSES; class ++)
            self->shapes[class].up_to_size[size] = count[class];
    }
}

fold_tables *fold_tables_create(const fold_request *request)
{
    pool memory = {0};
    fold_tables *self = POOL_NEW(&memory, fold_tables, 1);
    if (self == NULL)
        return NULL;
    loop_factors_init(&self->loops, request, &memory);
    self->sums = strip_sums_for(cpu_best_level());
    self->length = request->sequence->length;
    self->span =
        min_int(self->length - 1,
                request->max_span > 0 ? request->max_span : mccaskill_default_span(self->length));
    /* An odd number of cache lines, so that a column spreads over the cache. */
    self->stride = round_up(self->length + PADDING, STRIP) + STRIP / 2;

    const size_t cells = (size_t)(self->span + 3) * (size_t)self->stride;
    double **tables[] = {&self->paired,       &self->in_loop[0],   &self->in_loop[1],
                         &self->in_loop[2],   &self->first_branch, &self->branches,
                         &self->two_branches, &self->outside};
    double **rows[] = {&self->loop_sum[0], &self->loop_sum[1], &self->loop_sum[2],
                       &self->one_branch,  &self->sum,         &self->first_branch_outside,
                       &self->log_before,  &self->log_after,   &self->scale_power};
    for (int k = 0; k < COUNT_OF(tables); k++)
        *tables[k] = POOL_NEW(&memory, double, cells);
    for (int k = 0; k < COUNT_OF(rows); k++)
        *rows[k] = POOL_NEW(&memory, double, self->stride);
    if (memory.failed) {
        pool_free(&memory);
        return NULL;
    }
    self->memory = memory;
    set_scale(self, 1);
    return self;
}

static void clear_row(const fold_tables *self, double *row)
{
    memset(row, 0, (size_t)self->stride * sizeof *row);
}

/* For each class, sums the loops of up to `room` unpaired bases inside or outside diagonal d. */
static void sum_large_loops(fold_tables *self, int d, int room, bool inward)
{
    for (int class = 0; class < LOOP_CLASSES; class ++) {
        const loop_shapes *shapes = &self->shapes[class];
        const int count = shapes->up_to_size[clamp_int(room, 0, MAX_INTERIOR_LOOP)];
        const double *row = fold_row(self, self->in_loop[class], d);
        clear_row(self, self->loop_sum[class]);
        for (int i = 0; i + d < self->length; i += STRIP)
            self->sums->weighted(self->loop_sum[class] + i, row + i,
                                 inward ? shapes->inward : shapes->outward, shapes->factor, count);
    }
}

static double multiloop_closing(const fold_tables *self, int i, int j, int type)
{
    return self->loops.energies->multi_closing * self->scale_power[2] *
           loop_multi_branch(&self->loops, pair_type_reversed(type), j - 1, i + 1);
}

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
    sum += fold_row(self, self->two_branches, d - 2)[i + 1] * multiloop_closing(self, i, j, type);
    return sum * loops->paired[i] * loops->paired[j];
}

/* Returns the largest value of the diagonal. */
static double inside_pairs(fold_tables *self, int d)
{
    const loop_factors *loops = &self->loops;
    double largest = 0;
    sum_large_loops(self, d, d - 2 - FIRST_DIAGONAL, true);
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
            fold_row(self, self->in_loop[class], d)[i] = value * factors[class];
        fold_row(self, self->first_branch, d)[i] =
            value * loop_multi_branch(loops, type, i - 1, j + 1);
    }
    return largest;
}

/* Returns the largest value of the diagonal. */
static double inside_multiloops(fold_tables *self, int d)
{
    const int cells = self->length - d, splits = d - 2 * FIRST_DIAGONAL;
    double *first = fold_row(self, self->first_branch, d);
    double *two = fold_row(self, self->two_branches, d);
    double *any = fold_row(self, self->branches, d);
    /* The last branch starts at i + k + 1, for k from FIRST_DIAGONAL. */
    for (int i = 0; splits > 0 && i < cells; i += STRIP)
        self->sums->products(
            two + i, fold_row(self, self->branches, FIRST_DIAGONAL) + i, self->stride,
            fold_row(self, self->first_branch, d - FIRST_DIAGONAL - 1) + i + FIRST_DIAGONAL + 1,
            1 - self->stride, splits);
    double largest = 0;
    for (int i = 0; i < cells; i++) {
        first[i] += self->scale * first[i - self->stride];
        self->one_branch[i] = first[i] + self->scale * self->one_branch[i + 1];
        any[i] = self->one_branch[i] + two[i];
        largest = max_real(largest, any[i]);
    }
    return largest;
}

/* Lowers the scale so that diagonal `last` is divided by `excess`. */
static void rescale(fold_tables *self, int last, double excess)
{
    const double step = pow(excess, -1.0 / (last + 1));
    double *tables[] = {self->paired,       self->in_loop[0], self->in_loop[1],  self->in_loop[2],
                        self->first_branch, self->branches,   self->two_branches};
    for (int d = FIRST_DIAGONAL; d <= last; d++) {
        const double factor = pow(step, d + 1);
        for (int k = 0; k < COUNT_OF(tables); k++)
            for (int i = 0; i + d < self->length; i++)
                fold_row(self, tables[k], d)[i] *= factor;
    }
    for (int i = 0; i + last < self->length; i++)
        self->one_branch[i] /= excess;
    set_scale(self, self->scale * step);
}

/* The factor of (i, j) in the exterior loop, times exp(log_rest), with the scale taken off. */
static double exterior_factor(const fold_tables *self, int i, int j, double log_rest,
                              double log_scale)
{
    const double exponent = log_rest - (j - i + 1) * log_scale;
    return loop_exterior_branch(&self->loops, i, j, loop_pair_type(&self->loops, i, j)) *
           exp(min_real(exponent, log(outside_limit)));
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
                ratio += inside * exterior_factor(self, i, j, before[i] - before[j], log_scale);
        }
        before[j + 1] = before[j] + log(min_real(ratio, outside_limit));
    }
    for (int i = self->length - 1; i >= 0; i--) {
        double ratio = 1;
        for (int j = min_int(self->length - 1, i + self->span); j > i; j--) {
            const double inside = fold_row(self, self->paired, j - i)[i];
            if (inside > 0)
                ratio +=
                    inside * exterior_factor(self, i, j, after[j + 1] - after[i + 1], log_scale);
        }
        after[i] = after[i + 1] + log(min_real(ratio, outside_limit));
    }
}

double fold_inside(fold_tables *self)
{
    for (int d = FIRST_DIAGONAL; d <= self->span; d++) {
        const double largest_pair = inside_pairs(self, d);
        const double largest = max_real(largest_pair, inside_multiloops(self, d));
        if (largest > rescale_above)
            rescale(self, d, largest / rescale_to);
    }
    sum_exterior(self);
    return self->log_before[self->length];
}

/* Each sum here is the derivative of one in inside_multiloops(). */
static void outside_multiloops(fold_tables *self, int d)
{
    const int cells = self->length - d, room = self->span - d - FIRST_DIAGONAL;
    const int nearest = FIRST_DIAGONAL + 1;
    double *two = fold_row(self, self->two_branches, d);
    double *any = self->sum, *first = self->first_branch_outside;
    clear_row(self, any);
    clear_row(self, two);
    for (int i = 0; i < cells; i++)
        first[i] *= self->scale;
    for (int i = 0; room > 0 && i < cells; i += STRIP) {
        const double *wider = fold_row(self, self->two_branches, d + nearest) + i;
        self->sums->products(any + i, wider, self->stride,
                             fold_row(self, self->first_branch, FIRST_DIAGONAL) + i + d + 1,
                             self->stride, min_int(room, cells - i - nearest));
        self->sums->products(first + i, wider - nearest, self->stride - 1,
                             fold_row(self, self->branches, FIRST_DIAGONAL) + i - nearest,
                             self->stride - 1, min_int(room, i + STRIP - nearest));
    }
    for (int i = cells - 1; i >= 0; i--) {
        const double closing = i > 0 ? fold_row(self, self->outside, d + 2)[i - 1] : 0;
        const double shifted = i > 0 ? self->scale * self->one_branch[i - 1] : 0;
        two[i] = any[i];
        if (closing > 0)
            two[i] += closing * multiloop_closing(self, i - 1, i + d + 1,
                                                  loop_pair_type(&self->loops, i - 1, i + d + 1));
        two[i] = min_real(two[i], outside_limit);
        self->one_branch[i] = min_real(any[i] + shifted, outside_limit);
        first[i] = min_real(first[i] + self->one_branch[i], outside_limit);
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
        const double outer = j - i <= self->span ? fold_row(self, self->outside, j - i)[i] : 0;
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
    sum_large_loops(self, d, self->span - d - 2, false);
    for (int i = 0, j = d; j < self->length; i++, j++) {
        double *inside = &fold_row(self, self->paired, d)[i];
        if (*inside <= 0)
            continue;
        const int type = loop_pair_type(loops, i, j);
        double value = exterior_factor(
            self, i, j, self->log_before[i] + self->log_after[j + 1] - log_total, log_scale);
        if (i > 0 && j + 1 < self->length)
            value += outside_of_pair(self, i, j, type);

        /* Inner pairs need the factor of the pair itself, so it moves over to this side. */
        const double own = loops->paired[i] * loops->paired[j];
        *inside /= own;
        value = min_real(value * own, outside_limit);
        fold_row(self, self->outside, d)[i] = value;
        double factors[LOOP_CLASSES];
        loop_pair_factors(loops, type, i + 1, j - 1, factors);
        for (int class = 0; class < LOOP_CLASSES; class ++)
            fold_row(self, self->in_loop[class], d)[i] = value * factors[class];
    }
}

void fold_outside(fold_tables *self)
{
    clear_row(self, self->one_branch);
    for (int d = self->span; d >= FIRST_DIAGONAL; d--) {
        outside_multiloops(self, d);
        outside_pairs(self, d);
    }
}
