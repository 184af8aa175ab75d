/* Making sparse matrices entry by entry, and their algebra. */
#ifndef BF_CORE_SPARSE_BUILD_H
#define BF_CORE_SPARSE_BUILD_H
#include <stdint.h>

#include "core/pool.h"
#include "core/sparse.h"

/* A list of entries in coordinate form, which grows as needed. */
typedef struct {
    struct sparse_entry *entries;
    int count, capacity;
    bool failed;  /* memory ran out */
} sparse_builder; /* zeroed is empty */

/* Rows may come in any order, but each row's columns must ascend. */
void sparse_add(sparse_builder *self, int row, int column, float value);

/* Moves the entries into a matrix, and leaves the builder empty. Any failure shows in the pool.
 * This and the functions below then return a matrix without rows. */
sparse_matrix sparse_finish(sparse_builder *self, int rows, pool *memory);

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
