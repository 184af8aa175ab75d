#include "moves/rows/row_path.h"

#include "moves/alignment/path_cells.h"

static inline const float *sums_at(const row_stretch *stretch, int item, int used)
{
    return stretch->sums + item * ROW_ARRAYS * stretch->stride + (used - stretch->first);
}

/* Of the steps that leave `used` residues for an item's column, or for the insertion after it. */
static inline const float *factors_from(const row_stretch *stretch, int item, int to, int used)
{
    return (used == 0 || used == stretch->length ? stretch->outer : stretch->inner)[item][to];
}

static inline int state_of(int cell)
{
    return cell_matched(cell) ? ROW_MATCH : ROW_GAP;
}

/* A path's state once `used` residues and the item with this cell are done. */
static inline int state_after(int cell, int used)
{
    return used > cell_used(cell) ? ROW_INSERTION : state_of(cell);
}

typedef struct {
    gsl_rng *rng;
    /* The traceback stays on the present path until the product of its chances to do so falls below
     * a uniform number. This is their ratio. */
    double credit;
} traceback;

static inline int draw_freely(const traceback *self, const float *weights)
{
    const double two = (double)weights[0] + weights[1];
    const double point = random_unit(self->rng) * (two + weights[2]);
    return (point > weights[0]) + (point > two);
}

static inline int draw_from(traceback *self, const float *weights, int present)
{
    const int a = present == 2 ? 0 : present + 1, b = present == 0 ? 2 : present - 1;
    const double own = weights[present], first = weights[a], second = weights[b];
    const double to_first = first / (max_real(own, first) + second + 1e-300);
    const double to_second = second / (max_real(own, second) + first + 1e-300);
    self->credit *= 1 - to_first - to_second;
    if (self->credit >= 1)
        return present;
    self->credit = 1 / random_unit(self->rng);
    return random_unit(self->rng) * (to_first + to_second) < to_first ? a : b;
}

void row_path_draw(const row_stretch *stretch, const int *present, gsl_rng *rng, int *drawn)
{
    traceback self = {rng, 1 / random_unit(rng)};
    const int stride = stretch->stride;
    drawn[0] = present[0];
    drawn[stretch->items + 1] = present[stretch->items + 1];
    for (int item = stretch->items; item > 0; item--) {
        const int next = drawn[item + 1], own = present[item];
        int used = cell_items_before(next);
        const float *factors = factors_from(stretch, item + 1, state_of(next), used);
        for (bool together = next == present[item + 1];; used--) {
            const float *sums = sums_at(stretch, item, used);
            const float weights[] = {sums[0] * factors[0], sums[stride] * factors[1],
                                     sums[2 * stride] * factors[2]};
            const int state = together ? draw_from(&self, weights, state_after(own, used))
                                       : draw_freely(&self, weights);
            if (state != ROW_INSERTION || used == stretch->first) {
                drawn[item] = cell_of(used, state == ROW_MATCH && used > stretch->first);
                break;
            }
            together = used > cell_used(own) && used <= cell_items_before(present[item + 1]);
            factors = factors_from(stretch, item, ROW_INSERTION, used - 1);
        }
    }
}

/* The factors from one item's cell to the next's; NaN if they pass a sum that is too small. */
static inline double step_weight(const row_stretch *stretch, const int *cells, int item)
{
    const int stride = stretch->stride, next = cells[item + 1];
    int used = cell_used(cells[item]), state = state_of(cells[item]);
    const float *sums = sums_at(stretch, item, used);
    double weight = item > 0 && state == ROW_MATCH ? sums[ROW_MATCH_FACTOR * stride] : 1;
    for (;; used++, sums++, state = ROW_INSERTION) {
        if (!(sums[state * stride] > LEAST_ROW_SUM && sums[state * stride] < INFINITY))
            return NAN;
        if (used >= cell_items_before(next))
            return weight * factors_from(stretch, item + 1, state_of(next), used)[state];
        weight *= factors_from(stretch, item, ROW_INSERTION, used)[state];
    }
}

double row_path_log_ratio(const row_stretch *stretch, const int *present, const int *drawn,
                          int from, int to)
{
    double ratio = 1;
    for (int item = from - 1; item < to; item++)
        ratio *= step_weight(stretch, drawn, item) / step_weight(stretch, present, item);
    return ratio > 0 && ratio < INFINITY ? log(ratio) : NAN;
}
