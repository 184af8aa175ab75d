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

/* The place of the pair (i, j), i < j, among the entries, or -1. */
int pair_find(const pair_matrix *pairs, int i, int j);

/* Of the pair (i, j), i < j; 0 if it is not listed. */
double pair_probability(const pair_matrix *pairs, int i, int j);

/* Puts the entries in the order that pair_matrix promises. */
void pairs_sort(pair_matrix *pairs);

/* Sorts them too, and replaces the entries of one pair by their sum. */
void pairs_add_up(pair_matrix *pairs);

/* The formats are told apart by content. Failure zeroes *out. */
bf_status pair_matrix_read(const char *path, pair_matrix *out, bf_error *err);
void pair_matrix_free(pair_matrix *self);

/* `length` lines of `length` numbers, with zeros on and below the diagonal. */
void pair_matrix_write(output *out, const pair_matrix *self);

#endif
