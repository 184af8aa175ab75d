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

/* The message that says nothing. */
static const double PRUNE_ONES[PRUNE_MAX_WIDTH] = {1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1};

/* The message to a node from one neighbour. */
typedef struct {
    const double *values; /* a partial, or a leaf's table */
    const uint8_t *codes; /* for a table: the row of each site */
    const double *matrix; /* if not null, carries the values across an edge: row j holds, for each
                           rate and state here, the chance of state j at the far end */
} prune_input;

/* A diagonalised process: P(t) = I + right diag(expm1(t values)) left, for each rate. */
typedef struct {
    double values[PRUNE_MAX_WIDTH];                  /* [rate][k], times the rate */
    double right[PRUNE_MAX_WIDTH * PRUNE_MAX_WIDTH]; /* [k][rate][state] */
    double left[PRUNE_MAX_WIDTH * PRUNE_MAX_WIDTH];  /* [state][rate][k] */
} prune_spectrum;

typedef struct {
    /* out = a * b; it may be either's partial. True if it must be rescaled before the next join. */
    bool (*join)(const prune_input *a, const prune_input *b, int sites, double *out);

    /* Divides each site by a power of two, whose exponent is added to the site's. */
    void (*rescale)(double *partial, int sites, double *exponents);

    /* logs[site] = ln(2^exponents[site] * (weights . partial[site])); exponents may be null. */
    void (*log_sums)(const double *partial, const double *weights, const double *exponents,
                     int sites, double *logs);

    /* out[site] = partial[site] / (weights . partial[site]); `out` needs no padding. */
    void (*normalize)(const double *partial, const double *weights, int sites, float *out);

    /* out = expm1(length * values). */
    void (*decay)(const prune_spectrum *spectrum, double length, double *out);

    /* The matrix of an edge. No entry is 0, so that no site is impossible. */
    void (*transition)(const prune_spectrum *spectrum, double length, double *matrix);

    /* Sums a matrix's rows into a row for each base mask, or for each ordered pair of masks. The
     * first four masks are the bases. */
    void (*leaf_table)(const double *matrix, const uint8_t *masks, int count, double *table);
} prune_kernels;

const prune_kernels *prune_kernels_for(cpu_level level, prune_shape shape);

/* The builds that it chooses from. */
typedef const prune_kernels *const prune_build[SHAPES];
extern prune_build prune_portable, prune_avx2, prune_avx512;

#endif
