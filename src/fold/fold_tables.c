#include "fold/fold_tables.h"

#include <math.h>
#include <string.h>

#include "core/numbers.h"

enum { PADDING = 64 };

void fold_set_scale(fold_tables *self, double scale)
{
    self->scale = scale;
    self->scale_power[0] = 1;
    for (int k = 1; k <= self->span + PADDING; k++)
        self->scale_power[k] = self->scale_power[k - 1] * scale;

    int count[LOOP_CLASSES] = {0};
    for (int size = 0; size <= MAX_INTERIOR_LOOP; size++) {
        for (int left = 0; left <= size && size < self->span; left++) {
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
    self->span = min_int(self->length - 1, request->max_span > 0 ? request->max_span
                                                                 : fold_default_span(self->length));
    /* An odd number of cache lines, so that a column spreads over the cache. */
    self->stride = round_up(self->length + PADDING, STRIP) + STRIP / 2;

    /* The last batch reaches past the span, and the sums reach before the start of a row. */
    const size_t cells = (size_t)(self->span + BATCH + 1) * (size_t)self->stride;
    double **tables[] = {&self->paired, &self->first_branch, &self->branches, &self->two_branches};
    double **rows[] = {&self->loop_sum[0], &self->loop_sum[1],          &self->loop_sum[2],
                       &self->one_branch,  &self->first_branch_outside, &self->log_before,
                       &self->log_after,   &self->scale_power};
    for (int k = 0; k < COUNT_OF(tables); k++)
        *tables[k] = POOL_NEW(&memory, double, cells);
    for (int k = 0; k < COUNT_OF(rows); k++)
        *rows[k] = POOL_NEW(&memory, double, self->stride);
    self->outside = POOL_NEW(&memory, double, (OUTSIDE_ROWS + 1) * self->stride);
    for (int class = 0; class < LOOP_CLASSES; class ++)
        self->in_loop[class] = POOL_NEW(&memory, double, (2 * LOOP_ROWS + 1) * self->stride);
    self->as_earlier = POOL_NEW(&memory, double, BATCH * self->stride);
    self->as_last = POOL_NEW(&memory, double, BATCH * self->stride);
    if (memory.failed) {
        pool_free(&memory);
        return NULL;
    }
    for (int k = 0; k < COUNT_OF(tables); k++)
        *tables[k] += self->stride;
    self->memory = memory;
    fold_set_scale(self, 1);
    return self;
}

void fold_clear_row(const fold_tables *self, double *row)
{
    memset(row, 0, (size_t)self->stride * sizeof *row);
}

void fold_sum_large_loops(fold_tables *self, int d, int room, bool inward)
{
    for (int class = 0; class < LOOP_CLASSES; class ++) {
        const loop_shapes *shapes = &self->shapes[class];
        const int count = shapes->up_to_size[clamp_int(room, 0, MAX_INTERIOR_LOOP)];
        const double *row =
            fold_row(self, fold_in_loop_row(self, class, d), inward ? LOOP_ROWS : 0);
        fold_clear_row(self, self->loop_sum[class]);
        for (int i = 0; i + d < self->length; i += STRIP)
            self->sums->weighted(self->loop_sum[class] + i, row + i,
                                 inward ? shapes->inward : shapes->outward, shapes->factor, count);
        fold_clear_row(self, fold_in_loop_row(self, class, d));
    }
}

void fold_repeat_in_loop(fold_tables *self, int d)
{
    for (int class = 0; class < LOOP_CLASSES; class ++) {
        double *row = fold_in_loop_row(self, class, d);
        memcpy(fold_row(self, row, LOOP_ROWS), row, (size_t)self->stride * sizeof *row);
    }
}

double fold_exterior_factor(const fold_tables *self, int i, int j, double log_rest,
                            double log_scale)
{
    const double exponent = log_rest - (j - i + 1) * log_scale;
    return loop_exterior_branch(&self->loops, i, j, loop_pair_type(&self->loops, i, j)) *
           exp(min_real(exponent, log(FOLD_LIMIT)));
}
