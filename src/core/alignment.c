#include "core/alignment.h"

#include <stdlib.h>
#include <string.h>

bf_status alignment_init(alignment *self, int rows, int capacity, bf_error *err)
{
    *self = (alignment){0};
    int16_t *cells = calloc((size_t)rows * (size_t)capacity + 1, sizeof *cells);
    if (cells == NULL)
        return error_memory(err);
    *self = (alignment){rows, 0, capacity, cells};
    return BF_OK;
}

void alignment_free(alignment *self)
{
    free(self->cells);
    *self = (alignment){0};
}

void alignment_row_text(const alignment *self, const family *sequences, int row, char *text)
{
    const int16_t *cells = alignment_row(self, row);
    const char *letters = sequences->sequences[row].letters;
    for (int c = 0; c < self->columns; c++)
        text[c] = (char)(cells[c] == GAP ? '-' : letters[cells[c]]);
    text[self->columns] = '\0';
}

void alignment_find_columns(const alignment *self, int row, int *column_of)
{
    const int16_t *cells = alignment_row(self, row);
    for (int c = 0; c < self->columns; c++)
        if (cells[c] != GAP)
            column_of[cells[c]] = c;
}

void alignment_place_residues(const alignment *self, int row, const int *column_of, int length)
{
    int16_t *cells = alignment_row(self, row);
    memset(cells, GAP, sizeof *cells * (size_t)self->columns);
    for (int i = 0; i < length; i++)
        cells[column_of[i]] = (int16_t)i;
}

int **columns_of_residues(const family *sequences, const alignment *rows, pool *memory)
{
    int **column_of = POOL_NEW(memory, int *, sequences->count);
    int *next = POOL_NEW(memory, int, sequences->residues);
    if (memory->failed)
        return NULL;
    for (int s = 0; s < sequences->count; s++) {
        column_of[s] = next;
        alignment_find_columns(rows, s, next);
        next += sequences->sequences[s].length;
    }
    return column_of;
}

void alignment_copy(alignment *to, const alignment *from)
{
    to->columns = from->columns;
    for (int s = 0; s < from->rows; s++)
        memcpy(alignment_row(to, s), alignment_row(from, s), sizeof(int16_t) * from->columns);
}

row_span *alignment_spans(const alignment *self, pool *memory)
{
    row_span *spans = POOL_NEW(memory, row_span, self->rows);
    for (int s = 0; spans != NULL && s < self->rows; s++)
        spans[s] = alignment_span(self, s);
    return spans;
}

int rows_spanning(const row_span *spans, int rows, int left, int right)
{
    int spanning = 0;
    for (int s = 0; s < rows; s++)
        spanning += spans[s].first <= left && right <= spans[s].last;
    return spanning;
}
