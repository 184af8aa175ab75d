/* Pair probabilities of one sequence or alignment: a plain matrix, a ViennaRNA dot plot, or
 * RNAstructure's table. */
#ifndef BF_FORMATS_PAIR_MATRIX_H
#define BF_FORMATS_PAIR_MATRIX_H
#include "core/errors.h"
#include "io/output.h"

typedef struct {
    int i, j; /* from 0, i < j */
    double probability;
} pair_entry;

typedef struct {
    int length;
    int count;
    pair_entry *entries; /* those above zero, ordered by i, then j */
    const char *doubt;   /* a warning for the user about how the file was read, or null */
} pair_matrix;

/* The formats are told apart by content. Failure zeroes *out. */
bf_status pair_matrix_read(const char *path, pair_matrix *out, bf_error *err);
void pair_matrix_free(pair_matrix *self);

/* `length` lines of `length` numbers, with zeros on and below the diagonal. */
void pair_matrix_write(output *out, const pair_matrix *self);

#endif
