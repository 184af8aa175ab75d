/* A sparse matrix of small scores, laid out so that any stretch of a row is one vector load. Each
 * row runs from its first entry to its last, in bytes, with zeros on both sides. */
#ifndef BF_CORE_PADDED_ROWS_H
#define BF_CORE_PADDED_ROWS_H
#include "core/numbers.h"
#include "core/pool.h"
#include "core/sparse.h"

/* The widest load. A longer row keeps the entries around its largest. */
enum { ROW_PADDING = 8, LONGEST_PADDED_ROW = 256 };

typedef struct {
    int start;
    int16_t first, length;
} padded_row;

typedef struct {
    padded_row *rows; /* rows[-1] is empty */
    int8_t *values;
    float unit; /* what a value of 1 stands for */
} padded_rows;

/* Makes room for the matrix. Failure shows in the pool. */
padded_rows padded_rows_create(const sparse_matrix *matrix, pool *memory);

/* Rounds the values of a matrix that has the same entries. */
void padded_rows_fill(padded_rows *self, const sparse_matrix *matrix);

/* ROW_PADDING values of a row, from any column on. */
static inline const int8_t *padded_rows_at(const padded_rows *self, padded_row row, int column)
{
    return self->values + row.start + clamp_int(column - row.first, -ROW_PADDING, row.length);
}

#endif
