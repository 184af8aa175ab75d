#include "core/padded_rows.h"

#include <stdlib.h>

static padded_row lay_out_row(const sparse_matrix *matrix, int i, int start)
{
    padded_row row = {.start = start};
    int peak = matrix->start[i];
    for (int k = peak; k < matrix->start[i + 1]; k++)
        peak = matrix->value[k] > matrix->value[peak] ? k : peak;
    for (int k = matrix->start[i]; k < matrix->start[i + 1]; k++) {
        if (2 * abs(matrix->column[k] - matrix->column[peak]) >= LONGEST_PADDED_ROW)
            continue;
        if (row.length == 0)
            row.first = matrix->column[k];
        row.length = (int16_t)(matrix->column[k] + 1 - row.first);
    }
    return row;
}

padded_rows padded_rows_create(const sparse_matrix *matrix, pool *memory)
{
    padded_row *rows = POOL_NEW(memory, padded_row, matrix->rows + 1);
    if (rows == NULL)
        return (padded_rows){0};
    rows++->start = ROW_PADDING;
    int size = 2 * ROW_PADDING;
    for (int i = 0; i < matrix->rows; i++) {
        rows[i] = lay_out_row(matrix, i, size);
        size += rows[i].length + ROW_PADDING;
    }
    return (padded_rows){rows, .values = POOL_NEW(memory, int8_t, size)};
}

void padded_rows_fill(padded_rows *self, const sparse_matrix *matrix)
{
    double largest = 1e-30;
    for (int k = 0; k < matrix->start[matrix->rows]; k++)
        largest = max_real(largest, fabsf(matrix->value[k]));
    self->unit = (float)(largest / INT8_MAX);
    for (int i = 0; i < matrix->rows; i++) {
        const padded_row row = self->rows[i];
        for (int k = matrix->start[i]; k < matrix->start[i + 1]; k++) {
            const int place = matrix->column[k] - row.first;
            if (place >= 0 && place < row.length)
                self->values[row.start + place] = (int8_t)lrintf(matrix->value[k] / self->unit);
        }
    }
}
