/* Sums over many rows of a table, a strip of neighbouring cells at a time: the inner loops of
 * folding, of scoring residue matches and of telling columns apart. Nothing needs to be aligned. */
#ifndef BF_KERNELS_STRIP_SUMS_H
#define BF_KERNELS_STRIP_SUMS_H
#include <stddef.h>

#include "core/alignment.h"
#include "core/sparse.h"
#include "kernels/cpu.h"

enum { STRIP = 16, BLOCK_ROWS = 6 };

/* Strips of a table: that of term k and row r starts at `at` + k `term_step` + r `row_step`. */
typedef struct {
    double *at;
    ptrdiff_t term_step, row_step;
} strip_walk;

typedef struct {
    /* sum[i] += weights[k] table[offsets[k] + i], for k < count and i < STRIP. */
    void (*weighted)(double *sum, const double *table, const int *offsets, const double *weights,
                     int count);

    /* sum[i] += a[k a_step + i] b[k b_step + i], likewise. */
    void (*products)(double *sum, const double *a, ptrdiff_t a_step, const double *b,
                     ptrdiff_t b_step, int count);

    /* The same for BLOCK_ROWS rows of `sum` and `b` at once, which share each strip of `a`. */
    void (*block_products)(strip_walk sum, strip_walk a, strip_walk b, int count);

    /* x[i] = exp(x[i] + the sum of weights[k] table[k step + i] over k < count), for i up to
     * `length` rounded up to whole strips. The exponent is held within -40 and 40. */
    void (*exp_weighted)(float *x, int length, const float *table, ptrdiff_t step,
                         const float *weights, int count);

    /* sum[j STRIP + i] += left[k STRIP + i] right(k, j), for each k whose bit is set in the `words`
     * of `in_left`. Sets in_sum[j] to 1, and clears `left` and `in_left`. Every build rounds alike,
     * since the sums meet cut-offs. */
    void (*times_sparse)(float *sum, uint8_t *in_sum, float *left, uint64_t *in_left, int words,
                         const sparse_matrix *right);

    /* Bit i is set if x[i] >= least, for i < STRIP. */
    unsigned (*at_least)(const float *x, float least);

    /* A fingerprint of each column. Each half sums the column's cells times their rows' factors,
     * modulo 2^32. With random factors, two for each row, columns all but never share a key. */
    void (*column_keys)(const alignment *table, const uint32_t *factors, uint64_t *keys);
} strip_sums;

const strip_sums *strip_sums_for(cpu_level level);

extern const strip_sums strip_sums_portable, strip_sums_avx2;

#endif
