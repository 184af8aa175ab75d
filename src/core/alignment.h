/* An alignment as a table of ungapped positions. No column is all gaps. */
#ifndef BF_CORE_ALIGNMENT_H
#define BF_CORE_ALIGNMENT_H
#include <stdbool.h>
#include <stdint.h>

#include "core/errors.h"
#include "core/family.h"

enum { GAP = -1 };

typedef struct {
    int rows;
    int columns;
    int capacity;   /* the most columns that fit, and the distance between rows */
    int16_t *cells; /* a position from 0, or GAP */
} alignment;

/* No columns yet. Failure zeroes *self. */
bf_status alignment_init(alignment *self, int rows, int capacity, bf_error *err);
void alignment_free(alignment *self);

static inline int16_t *alignment_row(const alignment *self, int row)
{
    return self->cells + (size_t)row * (size_t)self->capacity;
}

/* The columns of a row's first and last residues. */
typedef struct {
    int first, last;
} row_span;

static inline row_span alignment_span(const alignment *self, int row)
{
    const int16_t *cells = alignment_row(self, row);
    row_span span = {0, self->columns - 1};
    while (cells[span.first] == GAP)
        span.first++;
    while (cells[span.last] == GAP)
        span.last--;
    return span;
}

/* Writes a row's letters, with '-' for gaps, and a terminator. */
void alignment_row_text(const alignment *self, const family *sequences, int row, char *text);

/* Sets the column of each residue of a row. */
void alignment_find_columns(const alignment *self, int row, int *column_of);

/* The same for every sequence. Null if memory ran out. */
int **columns_of_residues(const family *sequences, const alignment *rows, pool *memory);

/* The reverse: writes a row from the column of each of its residues. */
void alignment_place_residues(const alignment *self, int row, const int *column_of, int length);

/* `to` has the same rows and room for the columns. */
void alignment_copy(alignment *to, const alignment *from);

/* Of every row. Null if memory ran out. */
row_span *alignment_spans(const alignment *self, pool *memory);

/* How many rows reach both columns, with or without a residue there. */
int rows_spanning(const row_span *spans, int rows, int left, int right);

#endif
