/* The arithmetic of Felsenstein (1981) pruning. A partial holds `width` numbers for each site, one
 * for each rate and state. A site's result is the same, to the bit, wherever it stands in a
 * batch. */
#ifndef BF_KERNELS_PRUNE_H
#define BF_KERNELS_PRUNE_H
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "kernels/cpu.h"

/* Sites are taken PRUNE_BLOCK at a time: arrays are padded to a multiple with valid sites. */
enum { PRUNE_BLOCK = 4, PRUNE_MAX_WIDTH = 16 };

typedef enum { SHAPE_ONE_RATE, SHAPE_FOUR_RATES, SHAPE_PAIR, SHAPES } prune_shape;

/* Says what every `void *` below points to. */
typedef enum { IN_DOUBLE, IN_FLOAT, PRECISIONS } precision;

/* The message to a node from one neighbour. */
typedef struct {
    const void *values;   /* a partial, or a leaf's table */
    const uint8_t *codes; /* for a table: the row of each site */
    const void *matrix;   /* if not null, carries the values across an edge: row j holds, for each
                             rate and state here, the chance of state j at the far end */
} prune_input;

/* A diagonalised process: P(t) = I + right diag(expm1(t values)) left, for each rate. */
typedef struct {
    double values[PRUNE_MAX_WIDTH];                  /* [rate][k], times the rate */
    double right[PRUNE_MAX_WIDTH * PRUNE_MAX_WIDTH]; /* [k][rate][state] */
    double left[PRUNE_MAX_WIDTH * PRUNE_MAX_WIDTH];  /* [state][rate][k] */
} prune_spectrum;

typedef struct {
    int states;
    int width;
    size_t site_bytes;

    /* out = a * b; it may be either's partial. True if it must be rescaled before the next join. */
    bool (*join)(const prune_input *a, const prune_input *b, int sites, void *out);

    /* Divides each site by a power of two, whose exponent is added to the site's. */
    void (*rescale)(void *partial, int sites, void *exponents);

    /* logs[site] = ln(2^exponents[site] * (weights . partial[site])); exponents may be null. */
    void (*log_sums)(const void *partial, const void *weights, const void *exponents, int sites,
                     void *logs);

    /* out[site] = partial[site] / (weights . partial[site]); `out` needs no padding. */
    void (*normalize)(const void *partial, const void *weights, int sites, void *out);

    /* The rest are null in single precision. out = expm1(length * values). */
    void (*decay)(const prune_spectrum *spectrum, double length, double *out);

    /* The matrix of an edge. No entry is 0, so that no site is impossible. */
    void (*transition)(const prune_spectrum *spectrum, double length, double *matrix);

    /* Sums a matrix's rows into a row for each base mask, or for each ordered pair of masks. The
     * first four masks are the bases. */
    void (*leaf_table)(const double *matrix, const uint8_t *masks, int count, double *table);
} prune_kernels;

const prune_kernels *prune_kernels_for(cpu_level level, precision numbers, prune_shape shape);

/* The builds that it chooses from. */
typedef const prune_kernels *const prune_build[PRECISIONS][SHAPES];
extern prune_build prune_portable, prune_avx2, prune_avx512;

#endif
