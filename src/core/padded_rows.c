#include "core/padded_rows.h"

typedef struct {
    int row, column;
} entry_place;

static entry_place place_of(const padded_rows *self, const sparse_matrix *matrix, int row, int k)
{
    return self->transposed ? (entry_place){matrix->column[k], row}
                            : (entry_place){row, matrix->column[k]};
}

static void find_peaks(const padded_rows *self, const sparse_matrix *matrix, float *heights,
                       int *peaks)
{
    for (int i = 0; i < matrix->rows; i++) {
        for (int k = matrix->start[i]; k < matrix->start[i + 1]; k++) {
            const entry_place at = place_of(self, matrix, i, k);
            if (matrix->value[k] > heights[at.row]) {
                heights[at.row] = matrix->value[k];
                peaks[at.row] = at.column;
            }
        }
    }
}

/* Either way round, a row's entries come in ascending order. */
static void find_extents(padded_rows *self, const sparse_matrix *matrix, const int *peaks)
{
    for (int i = 0; i < matrix->rows; i++) {
        for (int k = matrix->start[i]; k < matrix->start[i + 1]; k++) {
            const entry_place at = place_of(self, matrix, i, k);
            padded_row *row = &self->rows[at.row];
            if (2 * max_int(at.column - peaks[at.row], peaks[at.row] - at.column) >=
                LONGEST_PADDED_ROW)
                continue;
            if (row->length == 0)
                row->first = (int16_t)at.column;
            row->length = (int16_t)(at.column + 1 - row->first);
        }
    }
}

padded_rows padded_rows_create(const sparse_matrix *matrix, bool transposed, int rows, pool *memory)
{
    pool scratch = {0};
    float *heights = POOL_NEW(&scratch, float, rows);
    int *peaks = POOL_NEW(&scratch, int, rows);
    padded_rows self = {POOL_NEW(memory, padded_row, rows + 1), .transposed = transposed};
    memory->failed |= scratch.failed;
    if (!memory->failed) {
        self.rows++;
        find_peaks(&self, matrix, heights, peaks);
        find_extents(&self, matrix, peaks);
        int size = self.rows[-1].start = ROW_PADDING;
        size += ROW_PADDING;
        for (int i = 0; i < rows; i++) {
            self.rows[i].start = size;
            size += self.rows[i].length + ROW_PADDING;
        }
        self.values = POOL_NEW(memory, int8_t, size);
    }
    pool_free(&scratch);
    return self;
}

void padded_rows_fill(padded_rows *self, const sparse_matrix *matrix)
{
    double largest = 1e-30;
    for (int k = 0; k < matrix->start[matrix->rows]; k++)
        largest = max_real(largest, fabsf(matrix->value[k]));
    self->unit = (float)(largest / INT8_MAX);
    for (int i = 0; i < matrix->rows; i++) {
        for (int k = matrix->start[i]; k < matrix->start[i + 1]; k++) {
            const entry_place at = place_of(self, matrix, i, k);
            const padded_row row = self->rows[at.row];
            if (at.column >= row.first && at.column < row.first + row.length)
                self->values[row.start + at.column - row.first] =
                    (int8_t)lrintf(matrix->value[k] / self->unit);
        }
    }
}
