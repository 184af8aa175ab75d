/* A table of numbers and bases, as spreadsheets and scripts write it, with its header if it has
 * one. It says nothing of what the columns mean. */
#ifndef BF_FORMATS_PROBING_CELL_TABLE_H
#define BF_FORMATS_PROBING_CELL_TABLE_H
#include <stdint.h>

#include "io/text.h"

typedef enum { CELL_EMPTY, CELL_NUMBER, CELL_MISSING, CELL_BASE, CELL_TEXT } cell_kind;

typedef struct {
    double number; /* NaN unless it is one */
    uint32_t text; /* its place in the table's texts */
    uint8_t kind;
} table_cell;

typedef struct {
    int first, count; /* of its cells, up to the last that is not empty */
    size_t line;
    char border; /* between the cells; ' ' for any blanks */
    bool is_comment;
} cell_row;

typedef struct {
    const char *source;
    cell_row header; /* zeroed if there is none */
    int row_count, width;
    byte_buffer rows, cells, texts;
} cell_table;

/* Which of the lines above the rows is the header: the last of those with the highest rank. One of
 * rank 0 is never taken. */
typedef int header_rank(const cell_table *table, cell_row line);

/* Free *out even on failure. */
bf_status cell_table_read(text_reader *reader, header_rank *rank, cell_table *out, bf_error *err);
void cell_table_free(cell_table *self);

static inline cell_row cell_table_row(const cell_table *self, int index)
{
    return ((const cell_row *)self->rows.bytes)[index];
}

/* *number is NaN unless the text is one. */
cell_kind cell_kind_of(const char *text, double *number);

/* A column that the row lacks is empty. */
table_cell cell_at(const cell_table *self, cell_row row, int column);
const char *cell_text(const cell_table *self, cell_row row, int column);

#endif
