/* The kernel of kernels/row_sums.h. sampling_body.h includes this. */
#ifndef BF_KERNELS_ROW_SUMS_BODY_H
#define BF_KERNELS_ROW_SUMS_BODY_H
#include "kernels/lanes.h"
#include "kernels/row_sums.h"

/* In several passes, each with short chains of dependence, so that their loads overlap. */
static inline void find_match_factors(const row_stretch *from)
{
    const int stride = from->stride, row_size = ROW_ARRAYS * stride, first = from->first - 1;
    float *const factors = from->sums + ROW_MATCH_FACTOR * stride;
    const float *const table = from->residue_table + first;
    for (int t = 1; t <= from->items; t++) {
        const item_matches item = from->matches[t];
        for (int lane = 0; lane < stride; lane += LANES) {
            floats sums[2] = {load(item.paired + lane), splat(item.features[RESIDUE_ROWS])};
            EACH (f, RESIDUE_ROWS)
                sums[f % 2] += item.features[f] * load(table + f * from->table_stride + lane);
            store(factors + t * row_size + lane, sums[0] + sums[1]);
        }
    }
    for (int l = 0; l < from->link_count; l++) {
        const padded_rows support = *from->supports[l];
        for (int t = 1; t <= from->items; t++) {
            const padded_row row = support.rows[from->matches[t].positions[l]];
            float *sums = factors + t * row_size;
            for (int lane = 0; lane < stride; lane += LANES)
                store(sums + lane,
                      load(sums + lane) +
                          support.unit * load_bytes(padded_rows_at(&support, row, first + lane)));
        }
    }
    for (int lane = 0; lane < stride; lane += LANES) {
        const ints is_residue = lanes_within(lane, 1, from->residues);
        const floats power = splat(from->power);
        for (int at = row_size + lane, end = (from->items + 1) * row_size; at < end; at += row_size)
            store(factors + at,
                  keep_where(is_residue, exp_bounded(power * load(factors + at), 20)));
    }
}

/* The sum over the first `states` states of each lane's sum times its step to the state `to`. */
INLINE floats step_sums(const row_stretch *from, bool has_ends, int item, int to, int lane,
                        const floats *sums, int states)
{
    const float *inner = from->inner[item][to];
    floats total = {0};
    EACH (k, states)
        total += sums[k] * inner[k];
    if (!has_ends)
        return total;
    const float *outer = from->outer[item][to];
    floats at_end = {0};
    EACH (k, states)
        at_end += sums[k] * outer[k];
    const ints within = lanes_within(from->first + lane, 1, from->length - 1);
    return keep_where(within, total) + keep_where(~within, at_end);
}

/* An insertion goes on by one factor, so its sums are a geometric series over the lanes before. */
INLINE void sum_insertions(const row_stretch *from, bool has_ends, int item, float *sums)
{
    const int stride = from->stride;
    const geometric ratio = geometric_of(from->inner[item][ROW_INSERTION][ROW_INSERTION]);
    floats last = {0};
    for (int lane = 0; lane < stride; lane += LANES) {
        const floats here[] = {load(sums + ROW_MATCH * stride + lane),
                               load(sums + ROW_GAP * stride + lane)};
        const floats opened = step_sums(from, has_ends, item, ROW_INSERTION, lane, here, 2);
        const floats running = running_sums(&ratio, last, opened);
        store(sums + ROW_INSERTION * stride + lane,
              keep_where(lanes_within(lane, 0, from->residues), shift_up(last, running)));
        last = running;
    }
}

/* Fills an item's sums from those before, times `scale`, and returns the largest. */
INLINE float sum_item(const row_stretch *from, bool has_ends, int item, float scale, float *sums)
{
    const int stride = from->stride;
    const float *before = sums - ROW_ARRAYS * stride;
    floats top = splat(LEAST_ROW_SUM), last = {0};
    for (int lane = 0; lane < stride; lane += LANES) {
        const floats factors = load(sums + ROW_MATCH_FACTOR * stride + lane);
        floats old[ROW_STATES];
        EACH (state, ROW_STATES)
            old[state] = load(before + state * stride + lane);
        const floats onward = step_sums(from, has_ends, item, ROW_MATCH, lane, old, ROW_STATES);
        const floats matched = shift_up(last, onward) * (factors * scale);
        const floats gap = step_sums(from, has_ends, item, ROW_GAP, lane, old, ROW_STATES) * scale;
        store(sums + ROW_MATCH * stride + lane, keep_where(matched > LEAST_ROW_SUM, matched));
        store(sums + ROW_GAP * stride + lane, keep_where(gap > LEAST_ROW_SUM, gap));
        top = larger(top, matched + gap);
        last = onward;
    }
    return largest(top);
}

INLINE void sum_stretch(const row_stretch *from, bool has_ends)
{
    float *sums = from->sums;
    memset(sums, 0, sizeof *sums * ROW_STATES * (size_t)from->stride);
    sums[from->start * from->stride] = 1;
    find_match_factors(from);
    sum_insertions(from, has_ends, 0, sums);
    float peak = 1;
    for (int item = 1; item <= from->items; item++) {
        sums += ROW_ARRAYS * from->stride;
        peak = sum_item(from, has_ends, item, 1 / peak, sums);
        sum_insertions(from, has_ends, item, sums);
    }
}

static inline void row_sums(const row_stretch *stretch)
{
    const row_stretch from = *stretch; /* which no store can then change */
    if (from.outer != NULL)
        sum_stretch(&from, true);
    else
        sum_stretch(&from, false);
}

#endif
