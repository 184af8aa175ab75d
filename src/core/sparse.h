/* A sparse matrix of probabilities between positions, in compressed sparse row form. */
#ifndef BF_CORE_SPARSE_H
#define BF_CORE_SPARSE_H
#include <stdint.h>

typedef struct {
    int rows;
    int *start;      /* row i is entries start[i] to start[i + 1] - 1 */
    int16_t *column; /* ascending within a row */
    float *value;
} sparse_matrix; /* the arrays belong to a pool of the owner's */

static inline float sparse_at(const sparse_matrix *self, int row, int column)
{
    for (int k = self->start[row]; k < self->start[row + 1]; k++)
        if (self->column[k] == column)
            return self->value[k];
    return 0;
}

#endif
