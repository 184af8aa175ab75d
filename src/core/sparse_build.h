/* Making sparse matrices row by row, and their algebra. */
#ifndef BF_CORE_SPARSE_BUILD_H
#define BF_CORE_SPARSE_BUILD_H
#include <stdint.h>

#include "core/pool.h"
#include "core/sparse.h"

/* Builds one matrix after another. A failure to allocate is remembered, makes every later matrix
 * empty, and shows in the pool that is to receive it. */
typedef struct {
    sparse_matrix pending; /* the rows ended so far */
    int entries, capacity;
    int words;         /* of `touched` */
    float *sums;       /* the open row */
    uint64_t *touched; /* a bit for each of its columns */
    pool memory;
} sparse_builder;

/* For up to `size` rows and columns. False on failure; free it either way. */
bool sparse_builder_init(sparse_builder *self, int size);
void sparse_builder_free(sparse_builder *self);

/* Adds to a cell of the open row. */
static inline void sparse_add(sparse_builder *self, int column, float value)
{
    self->sums[column] += value;
    self->touched[column >> 6] |= (uint64_t)1 << (column & 63);
}

/* Adds a multiple of a row of `from` to the open row. */
static inline void sparse_add_row(sparse_builder *self, const sparse_matrix *from, int row,
                                  float factor)
{
    for (int k = from->start[row], end = from->start[row + 1]; k < end; k++)
        sparse_add(self, from->column[k], factor * from->value[k]);
}

/* Keeps the open row's cells of at least `cutoff`, and opens the next row. */
void sparse_end_row(sparse_builder *self, float cutoff);

/* Moves the ended rows into a pool and starts anew. This and the functions below return a matrix
 * without rows if the pool has failed. */
sparse_matrix sparse_finish(sparse_builder *self, pool *memory);

/* A copy without the entries below `cutoff`. */
sparse_matrix sparse_copy(const sparse_matrix *from, float cutoff, pool *memory);

sparse_matrix sparse_transpose(const sparse_matrix *from, int columns, pool *memory);

static inline int sparse_entries(const sparse_matrix *self)
{
    return self->rows > 0 ? self->start[self->rows] : 0;
}

static inline float sparse_row_sum(const sparse_matrix *self, int row)
{
    float sum = 0;
    for (int k = self->start[row]; k < self->start[row + 1]; k++)
        sum += self->value[k];
    return sum;
}

#endif
