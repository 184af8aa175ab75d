/* The strip sums, built once for each instruction set. */
#include "kernels/lanes.h"
#include "kernels/strip_sums.h"

enum { DOUBLE_VECTORS = STRIP / WIDE_LANES, FLOAT_VECTORS = STRIP / LANES };

static void weighted(double *sum, const double *table, const int *offsets, const double *weights,
                     int count)
{
    doubles total[DOUBLE_VECTORS] = {0};
    for (int k = 0; k < count; k++) {
        const doubles *row = (const doubles *)(table + offsets[k]);
        EACH (v, DOUBLE_VECTORS)
            total[v] += weights[k] * row[v];
    }
    EACH (v, DOUBLE_VECTORS)
        ((doubles *)sum)[v] += total[v];
}

static void products(double *sum, const double *a, ptrdiff_t a_step, const double *b,
                     ptrdiff_t b_step, int count)
{
    doubles total[DOUBLE_VECTORS] = {0};
    for (int k = 0; k < count; k++) {
        const doubles *left = (const doubles *)(a + k * a_step);
        const doubles *right = (const doubles *)(b + k * b_step);
        EACH (v, DOUBLE_VECTORS)
            total[v] += left[v] * right[v];
    }
    EACH (v, DOUBLE_VECTORS)
        ((doubles *)sum)[v] += total[v];
}

/* Two vectors of each row at a time fill the registers. */
static void block_products(strip_walk sum, strip_walk a, strip_walk b, int count)
{
    for (int i = 0; i < STRIP; i += 2 * STRIP / DOUBLE_VECTORS) {
        doubles low[BLOCK_ROWS] = {0}, high[BLOCK_ROWS] = {0};
        for (int k = 0; k < count; k++) {
            const doubles *left = (const doubles *)(a.at + k * a.term_step + i);
            EACH (v, BLOCK_ROWS) {
                const doubles *right =
                    (const doubles *)(b.at + k * b.term_step + v * b.row_step + i);
                low[v] += left[0] * right[0];
                high[v] += left[1] * right[1];
            }
        }
        EACH (v, BLOCK_ROWS) {
            doubles *to = (doubles *)(sum.at + v * sum.row_step + i);
            to[0] += low[v];
            to[1] += high[v];
        }
    }
}

static void exp_weighted(float *x, int length, const float *table, ptrdiff_t step,
                         const float *weights, int count)
{
    for (int i = 0; i < length; i += STRIP) {
        floats total[FLOAT_VECTORS];
        EACH (v, FLOAT_VECTORS)
            total[v] = ((floats *)(x + i))[v];
        for (int k = 0; k < count; k++) {
            const floats *row = (const floats *)(table + k * step + i);
            EACH (v, FLOAT_VECTORS)
                total[v] += weights[k] * row[v];
        }
        EACH (v, FLOAT_VECTORS)
            ((floats *)(x + i))[v] = exp_bounded(total[v], 40);
    }
}

/* Keeps the compiler from fusing a product with the sum that follows. */
static inline floats rounded(floats product)
{
#ifdef __FMA__
    __asm__("" : "+x"(product));
#endif
    return product;
}

static void times_sparse(float *sum, uint8_t *in_sum, float *left, uint64_t *in_left, int words,
                         const sparse_matrix *right)
{
    const sparse_matrix by = *right;
    for (int word = 0; word < words; word++) {
        for (uint64_t bits = in_left[word]; bits != 0; bits &= bits - 1) {
            const int k = 64 * word + __builtin_ctzll(bits);
            floats factors[FLOAT_VECTORS], *from = (floats *)(left + k * STRIP);
            EACH (v, FLOAT_VECTORS)
                factors[v] = from[v];
            EACH (v, FLOAT_VECTORS)
                from[v] = (floats){0};
            for (int entry = by.start[k], end = by.start[k + 1]; entry < end; entry++) {
                const int j = by.column[entry];
                const float value = by.value[entry];
                floats *to = (floats *)(sum + j * STRIP);
                EACH (v, FLOAT_VECTORS)
                    to[v] += rounded(factors[v] * value);
                in_sum[j] = 1;
            }
        }
        in_left[word] = 0;
    }
}

static unsigned at_least(const float *x, float least)
{
    unsigned lanes = 0;
    EACH (v, FLOAT_VECTORS)
        lanes |= lane_bits(load(x + LANES * v) >= least) << LANES * v;
    return lanes;
}

enum { KEY_STRIP = 2 * STRIP }; /* columns whose sums stay in registers */

INLINE void key_strip(const alignment *table, const uint32_t *factors, int first, int count,
                      uint64_t *keys)
{
    uint32_t low[KEY_STRIP] = {0}, high[KEY_STRIP] = {0};
    for (int row = 0; row < table->rows; row++, factors += 2) {
        const int16_t *cells = alignment_row(table, row) + first;
        for (int c = 0; c < count; c++) {
            low[c] += (uint32_t)cells[c] * factors[0];
            high[c] += (uint32_t)cells[c] * factors[1];
        }
    }
    for (int c = 0; c < count; c++)
        keys[first + c] = (uint64_t)high[c] << 32 | low[c];
}

static void column_keys(const alignment *table, const uint32_t *factors, uint64_t *keys)
{
    const int last = table->columns - KEY_STRIP;
    if (last < 0) {
        key_strip(table, factors, 0, table->columns, keys);
        return;
    }
    for (int first = 0; first < table->columns; first += KEY_STRIP)
        key_strip(table, factors, first < last ? first : last, KEY_STRIP, keys);
}

const strip_sums BUILD(strip_sums) = {weighted,     products, block_products, exp_weighted,
                                      times_sparse, at_least, column_keys};
