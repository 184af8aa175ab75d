/* Sums over many rows of a table, a strip of neighbouring cells at a time: the inner loops of
 * folding and of scoring residue matches. Nothing needs to be aligned. */
#ifndef BF_KERNELS_STRIP_SUMS_H
#define BF_KERNELS_STRIP_SUMS_H
#include <stddef.h>

#include "kernels/cpu.h"

enum { STRIP = 16 };

typedef struct {
    /* sum[i] += weights[k] table[offsets[k] + i], for k < count and i < STRIP. */
    void (*weighted)(double *sum, const double *table, const int *offsets, const double *weights,
                     int count);

    /* sum[i] += a[k a_step + i] b[k b_step + i], likewise. */
    void (*products)(double *sum, const double *a, ptrdiff_t a_step, const double *b,
                     ptrdiff_t b_step, int count);

    /* x[i] = exp(x[i] + the sum of weights[k] table[k step + i] over k < count), for i up to
     * `length` rounded up to whole strips. The exponent is held within -40 and 40. */
    void (*exp_weighted)(float *x, int length, const float *table, ptrdiff_t step,
                         const float *weights, int count);
} strip_sums;

const strip_sums *strip_sums_for(cpu_level level);

extern const strip_sums strip_sums_avx2;

#endif
