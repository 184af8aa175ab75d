#include "formats/probing/cell_table.h"

#include <math.h>
#include <string.h>

#include "core/alphabet.h"
#include "core/family.h"
#include "core/numbers.h"
#include "io/cells.h"
#include "io/words.h"

enum { MOST_CELLS = 4000000, MOST_LINES_ABOVE = 2 * MAX_LENGTH };

table_cell cell_at(const cell_table *self, cell_row row, int column)
{
    if (column < 0 || column >= row.count)
        return (table_cell){.number = NAN};
    return ((const table_cell *)self->cells.bytes)[row.first + column];
}

const char *cell_text(const cell_table *self, cell_row row, int column)
{
    const table_cell cell = cell_at(self, row, column);
    return cell.kind != CELL_EMPTY ? self->texts.bytes + cell.text : "";
}

cell_kind cell_kind_of(const char *text, double *number)
{
    if (word_to_real(text, number))
        return isnan(*number) ? CELL_MISSING : CELL_NUMBER;
    *number = NAN;
    if (*text == '\0')
        return CELL_EMPTY;
    if (is_one_of(text, "NA N/A #N/A null none - ."))
        return CELL_MISSING;
    return text[1] == '\0' && mask_of_letter(text[0]) != 0 ? CELL_BASE : CELL_TEXT;
}

static bf_status add_cell(cell_table *self, const char *text, int column, cell_row *row,
                          bf_error *err)
{
    table_cell cell = {.text = (uint32_t)self->texts.size};
    cell.kind = (uint8_t)cell_kind_of(text, &cell.number);
    if (cell.kind != CELL_EMPTY)
        row->count = column + 1;
    if (row->first + column >= MOST_CELLS)
        return error_at(err, self->source, row->line,
                        "more than the limit of %d cells; keep only what is needed", MOST_CELLS);
    const bf_status status = buffer_add(&self->texts, text, strlen(text) + 1, err);
    return status == BF_OK ? buffer_add(&self->cells, &cell, sizeof cell, err) : status;
}

/* A decimal comma stands between two digits. */
static char border_of(char *line)
{
    if (cells_start(line).by_commas && strchr(line, ',') != NULL)
        return ',';
    if (strchr(line, '\t') != NULL || strchr(line, ';') != NULL)
        return strchr(line, '\t') != NULL ? '\t' : ';';
    for (const char *at = strchr(line, ','); at != NULL; at = strchr(at + 1, ','))
        if (at == line || !is_digit(at[-1]) || !is_digit(at[1]))
            return ',';
    return ' ';
}

static bf_status cut_line(cell_table *self, char *line, cell_row *row, bf_error *err)
{
    row->first = (int)(self->cells.size / sizeof(table_cell));
    row->border = border_of(line);
    bf_status status = BF_OK;
    int column = 0;
    for (char *cell; status == BF_OK && (cell = cut_cell(&line, row->border)) != NULL;) {
        /* Hand-made tables mix tabs and blanks; under a header with tabs, 90 000 is one cell. */
        const bool mixed = row->border == '\t' && self->header.border != '\t' &&
                           consists_of(cell, "ACGUTacgut -+.,e" DIGITS);
        do
            status = add_cell(self, mixed ? cut_word(&cell) : cell, column++, row, err);
        while (mixed && *cell != '\0' && status == BF_OK);
    }
    return status;
}

/* Text among the cells makes a title, unless a position or a header shows that it is a row. */
static bool is_first_row(const cell_table *self, cell_row row)
{
    int numbers = 0, values = 0, texts = 0;
    for (int k = 0; k < row.count; k++) {
        const cell_kind kind = cell_at(self, row, k).kind;
        numbers += kind == CELL_NUMBER;
        values += kind == CELL_NUMBER || kind == CELL_MISSING;
        texts += kind == CELL_TEXT;
    }
    const bool fits = self->header.count >= row.count && self->header.border == row.border;
    const bool units = fits && numbers == 0 && values == row.count && row.count > 1; /* "-,-" */
    return (texts == 0 && values > 0 && !units) || cell_at(self, row, 0).kind == CELL_NUMBER ||
           (fits && numbers > 0 && values > 1);
}

/* A leading semicolon may also close an empty cell, in a header or under one. */
static bool is_comment(const cell_table *self, const char *line)
{
    if (*line == ';')
        return self->header.border != ';' && (self->row_count > 0 || !strchr(line + 1, ';'));
    return *line == '#' && !starts_with(line, "#N/A");
}

bf_status cell_table_read(text_reader *reader, header_rank *rank, cell_table *out, bf_error *err)
{
    *out = (cell_table){.source = text_name(reader)};
    bf_status status = BF_OK;
    int best_rank = 1;
    for (text_line line; text_advance(reader, &line, &status, err) &&
                         (out->row_count > 0 || line.number <= MOST_LINES_ABOVE);) {
        char *text = skip_blanks(line.text);
        const bool comment = is_comment(out, text);
        if (*text == '\0' || (comment && out->row_count > 0))
            continue;
        cell_row row = {.line = line.number, .is_comment = comment};
        status = cut_line(out, comment ? text + 1 : line.text, &row, err);
        if (status != BF_OK || row.count == 0)
            continue;
        if (out->row_count > 0 || (!comment && is_first_row(out, row))) {
            out->row_count++;
            out->width = max_int(out->width, row.count);
            status = buffer_add(&out->rows, &row, sizeof row, err);
        } else if (rank(out, row) >= best_rank) {
            best_rank = rank(out, row);
            out->header = row;
        }
    }
    return status;
}

void cell_table_free(cell_table *self)
{
    buffer_free(&self->rows);
    buffer_free(&self->cells);
    buffer_free(&self->texts);
}
