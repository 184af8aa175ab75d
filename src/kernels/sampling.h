/* Inner loops of the moves that draw a page or an alignment from sums over all choices. They only
 * shape proposals, so single precision and short series are enough. */
#ifndef BF_KERNELS_SAMPLING_H
#define BF_KERNELS_SAMPLING_H
#include "kernels/cpu.h"
#include "kernels/row_sums.h"

/* Float arrays are read and written in whole blocks, and matrix rows hold whole quads. */
enum { FLOAT_BLOCK = 8, DOUBLE_QUAD = 4 };

/* One row of a banded pair HMM. Item i of one side is matched with item j of the other (M), or
 * stands alone after j of them (X); an insertion of the other side's items may follow (Y). */
typedef struct {
    int first; /* j of the first cell */
    int width; /* whole blocks */
    int match_first, match_last;
    int alone_first, alone_last;
    float alone_open, alone_extend;         /* factors for entering X from M or Y, and from X */
    float insertion_open, insertion_extend; /* ... Y from M or X, and from Y */
    float *match;                           /* factors for M; these arrays hold `width` cells */
    float *matched;                         /* forward sums, then forward times backward */
    float *alone;
    float *plain, *log_odds; /* the log score of M: by features, and by messages */
} band_row;

/* The other side's share of each factor, by j, with zeros for a block and more past the end. */
typedef struct {
    const float *alone_open, *alone_extend, *insertion_open, *insertion_extend;
} band_columns;

/* The log score of matching one item with each j is a dot product of features, plus a weighted
 * log of a dot product of likelihood messages. Tables are [k * stride + j]; counts are even. */
typedef struct {
    const float *features, *feature_table;
    int feature_count;
    const float *message, *message_table;
    int message_count;
    int stride;
    float message_weight;
    const float *column_bias; /* by j; with `bias` and `power` it only enters row->match */
    float bias;
    float power;
} band_emission;

/* Sums that pass from row to row, by j from -1. Zero outside the row that wrote them. */
typedef struct {
    float *other; /* forward: M + Y. Backward: M times its match factor. */
    float *alone;
} band_carry;

typedef struct {
    /* Adds to row->plain, sets row->log_odds, and sets row->match to exp(power * (both + the
     * biases)). */
    void (*band_emit)(const band_emission *from, const band_row *row);

    /* Each reads `from`, times `scale`, writes `to`, and returns the scale for the next row. */
    float (*band_forward)(const band_row *row, const band_columns *columns, band_carry from,
                          band_carry to, float scale);
    float (*band_backward)(const band_row *row, const band_row *next, const band_columns *columns,
                           band_carry from, band_carry to, float scale);

    /* Lists, ascending, the cells that hold more than `least` of a row's probability, as 2 j for X
     * and 2 j + 1 for M, and returns their number. The bar is raised until `limit` is enough. */
    int (*band_choose)(const band_row *row, float least, int limit, int *cells);

    void (*row_sums)(const row_stretch *stretch);

    /* values = exp(power * values), held within exp(-20) and exp(20). */
    void (*exp_in_place)(float *values, int count, float power);

    /* values = ln(values), of those held above 1e-30. */
    void (*log_in_place)(float *values, int count);

    /* out = exp(power * (logs - their maximum)); `count` is whole blocks. */
    void (*exp_from_top)(const float *logs, int count, float power, double *out);

    /* out = a b, scaled to a maximum of 1. Rows are padded to whole quads with zeros. */
    void (*multiply)(const double *a, const double *b, int rows, int inner, int columns,
                     double *out);

    /* These two take any count. */
    void (*add_scaled)(double *sum, const double *values, double factor, int count);

    /* Sets all = some + none, and returns the largest. */
    double (*sum_and_peak)(const double *some, const double *none, double *all, int count);
} sampling_kernels;

const sampling_kernels *sampling_kernels_for(cpu_level level);

extern const sampling_kernels sampling_portable, sampling_avx2;

#endif
