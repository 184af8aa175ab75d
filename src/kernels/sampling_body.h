/* The kernels of kernels/sampling.h, built once for each vector width. */
#ifndef BF_KERNELS_SAMPLING_BODY_H
#define BF_KERNELS_SAMPLING_BODY_H
#include "kernels/lanes.h"
#include "kernels/row_sums_body.h"
#include "kernels/sampling.h"

/* Added to the sums of a band, so that none dies out or turns denormal. */
static const float BAND_FLOOR = 1e-18F;

/* Up to this many vectors of cells share each load of a weight, and hide each other's latency. */
enum { EMIT_TILE = 4 };

INLINE void add_dots(const float *weights, const float *table, int count, int stride, int vectors,
                     floats *sums)
{
    for (int k = 0; k < count; k += 2, table += 2 * (size_t)stride)
        EACH (v, vectors)
            sums[v] += weights[k] * load(table + v * LANES) +
                       weights[k + 1] * load(table + stride + v * LANES);
}

INLINE void emit_tile(const band_emission *from, const band_row *row, int first, int vectors)
{
    floats features[EMIT_TILE], messages[EMIT_TILE];
    EACH (v, vectors) {
        features[v] = load(row->plain + first + v * LANES);
        messages[v] = (floats){0};
    }
    const int start = row->first + first;
    add_dots(from->features, from->feature_table + start, from->feature_count, from->stride,
             vectors, features);
    add_dots(from->message, from->message_table + start, from->message_count, from->stride, vectors,
             messages);
    EACH (v, vectors) {
        const int k = first + v * LANES, j = start + v * LANES;
        const floats log_odds = from->message_weight * log_lanes(messages[v]);
        const floats sum = features[v] + log_odds + load(from->column_bias + j) + from->bias;
        store(row->plain + k, features[v]);
        store(row->log_odds + k, log_odds);
        store(row->match + k, keep_where(lanes_within(j, row->match_first, row->match_last),
                                         exp_bounded(from->power * sum, 20)));
    }
}

static inline void band_emit(const band_emission *from, const band_row *row)
{
    int k = 0;
    for (; k + EMIT_TILE * LANES <= row->width; k += EMIT_TILE * LANES)
        emit_tile(from, row, k, EMIT_TILE);
    const int left = (row->width - k) / LANES;
    if (left == 3)
        emit_tile(from, row, k, 3);
    else if (left == 2)
        emit_tile(from, row, k, 2);
    else if (left == 1)
        emit_tile(from, row, k, 1);
}

static inline float band_forward(const band_row *row, const band_columns *columns, band_carry from,
                                 band_carry to, float scale)
{
    floats top = splat(BAND_FLOOR);
    for (int k = 0; k < row->width; k += LANES) {
        const int j = row->first + k;
        const floats before = (load(from.other + j - 1) + load(from.alone + j - 1)) * scale;
        const floats matched = load(row->match + k) * (before + BAND_FLOOR);
        const floats opened =
            row->alone_open * load(columns->alone_open + j) * load(from.other + j);
        const floats extended =
            row->alone_extend * load(columns->alone_extend + j) * load(from.alone + j);
        const floats alone = keep_where(lanes_within(j, row->alone_first, row->alone_last),
                                        (opened + extended) * scale + BAND_FLOOR);
        store(row->matched + k, matched);
        store(row->alone + k, alone);
        store(to.alone + j, alone);
        top = larger(top, matched + alone);
    }
    float insertion = 0;
    float peak = largest(top);
    for (int k = 0; k < row->width; k++) {
        const int j = row->first + k;
        to.other[j] = row->matched[k] + insertion;
        peak = insertion > peak ? insertion : peak;
        const float opened = row->insertion_open * columns->insertion_open[j + 1] *
                                 (row->matched[k] + row->alone[k]) +
                             1e-30F;
        insertion = opened + row->insertion_extend * columns->insertion_extend[j + 1] * insertion;
    }
    return 1 / peak;
}

static inline float band_backward(const band_row *row, const band_row *next,
                                  const band_columns *columns, band_carry from, band_carry to,
                                  float scale)
{
    /* First what follows M or Y, and X, if the next column holds the next item. */
    const int end = row->first + row->width;
    for (int j = row->first; j < end; j += LANES) {
        const floats matched = load(from.other + j + 1) * scale + BAND_FLOOR;
        const floats alone = load(from.alone + j) * scale;
        store(to.other + j, matched + next->alone_open * load(columns->alone_open + j) * alone);
        store(to.alone + j, matched + next->alone_extend * load(columns->alone_extend + j) * alone);
    }
    float insertion = 0;
    for (int j = end - 1; j >= row->first; j--) {
        const float opened = row->insertion_open * columns->insertion_open[j + 1] * insertion;
        insertion =
            to.other[j] + row->insertion_extend * columns->insertion_extend[j + 1] * insertion;
        to.other[j] += opened;
        to.alone[j] += opened;
    }
    floats top = splat(BAND_FLOOR);
    for (int k = 0; k < row->width; k += LANES) {
        const int j = row->first + k;
        const floats after_match = load(to.other + j);
        const floats matched = after_match * load(row->match + k);
        const floats alone =
            keep_where(lanes_within(j, row->alone_first, row->alone_last), load(to.alone + j));
        store(row->matched + k, load(row->matched + k) * after_match);
        store(row->alone + k, load(row->alone + k) * alone);
        store(to.other + j, matched);
        store(to.alone + j, alone);
        top = larger(top, matched + alone);
    }
    return 1 / largest(top);
}

static inline int collect_cells(const band_row *row, float threshold, int limit, int *cells)
{
    int count = 0;
    for (int k = 0; k < row->width; k += LANES) {
        const unsigned alone = lane_bits(load(row->alone + k) > threshold);
        const unsigned matched = lane_bits(load(row->matched + k) > threshold);
        for (unsigned bits = spread_bits(alone) | spread_bits(matched) << 1; bits != 0;
             bits &= bits - 1) {
            if (count == limit)
                return limit + 1;
            cells[count++] = 2 * (row->first + k) + __builtin_ctz(bits);
        }
    }
    return count;
}

static inline int band_choose(const band_row *row, float least, int limit, int *cells)
{
    floats sums = {0};
    for (int k = 0; k < row->width; k += LANES)
        sums += load(row->matched + k) + load(row->alone + k);
    float threshold = 0;
    for (int lane = 0; lane < LANES; lane++)
        threshold += sums[lane];
    const float lowest = threshold * 1e-4F + 1e-37F;
    threshold *= least;
    int count;
    while ((count = collect_cells(row, threshold, limit, cells)) > limit)
        threshold = 2 * threshold + lowest;
    return count;
}

static inline void exp_in_place(float *values, int count, float power)
{
    for (int k = 0; k < count; k += LANES)
        store(values + k, exp_bounded(power * load(values + k), 20));
}

static inline void log_in_place(float *values, int count)
{
    for (int k = 0; k < count; k += LANES)
        store(values + k, log_lanes(load(values + k)));
}

static inline void exp_from_top(const float *logs, int count, float power, double *out)
{
    floats top = splat(-1e30F);
    for (int k = 0; k < count; k += LANES)
        top = larger(top, load(logs + k));
    const float peak = largest(top);
    for (int k = 0; k < count; k += LANES) {
        const floats x = power * (load(logs + k) - peak);
        const floats value = keep_where(x > -87, exp_lanes(larger(x, splat(-87))));
        for (int lane = 0; lane < LANES; lane++)
            out[k + lane] = value[lane];
    }
}

/* Rows of a product that share each load of the second factor. */
enum { PRODUCT_TILE = 4 };

INLINE doubles multiply_rows(const double *a, size_t a_stride, const double *b, size_t stride,
                             int inner, int rows, double *out, doubles top)
{
    for (size_t c = 0; c < stride; c += WIDE_LANES) {
        doubles sums[PRODUCT_TILE] = {{0}};
        for (size_t k = 0; k < (size_t)inner; k++) {
            const doubles values = load_wide(b + k * stride + c);
            EACH (r, rows)
                sums[r] += a[r * a_stride + k] * values;
        }
        EACH (r, rows) {
            store_wide(out + r * stride + c, sums[r]);
            top = larger_wide(top, sums[r]);
        }
    }
    return top;
}

static inline void multiply(const double *a, const double *b, int rows, int inner, int columns,
                            double *out)
{
    const size_t a_stride = (size_t)(inner + DOUBLE_QUAD - 1) / DOUBLE_QUAD * DOUBLE_QUAD;
    const size_t stride = (size_t)(columns + DOUBLE_QUAD - 1) / DOUBLE_QUAD * DOUBLE_QUAD;
    doubles top = {1e-300};
    size_t r = 0;
    for (; r + PRODUCT_TILE <= (size_t)rows; r += PRODUCT_TILE)
        top = multiply_rows(a + r * a_stride, a_stride, b, stride, inner, PRODUCT_TILE,
                            out + r * stride, top);
    for (; r < (size_t)rows; r++)
        top = multiply_rows(a + r * a_stride, a_stride, b, stride, inner, 1, out + r * stride, top);
    const double factor = 1 / largest_wide(top);
    for (size_t k = 0; k < (size_t)rows * stride; k += WIDE_LANES)
        store_wide(out + k, load_wide(out + k) * factor);
}

static inline void add_scaled(double *restrict sum, const double *restrict values, double factor,
                              int count)
{
    for (int k = 0; k < count; k++)
        sum[k] += factor * values[k];
}

static inline double sum_and_peak(const double *some, const double *none, double *all, int count)
{
    doubles top = {0};
    int k = 0;
    for (; k + WIDE_LANES <= count; k += WIDE_LANES) {
        const doubles sum = load_wide(some + k) + load_wide(none + k);
        store_wide(all + k, sum);
        top = larger_wide(top, sum);
    }
    double peak = largest_wide(top);
    for (; k < count; k++) {
        all[k] = some[k] + none[k];
        peak = all[k] > peak ? all[k] : peak;
    }
    return peak;
}

const sampling_kernels BUILD(sampling) = {band_emit, band_forward, band_backward, band_choose,
                                          row_sums,  exp_in_place, log_in_place,  exp_from_top,
                                          multiply,  add_scaled,   sum_and_peak};

#endif
