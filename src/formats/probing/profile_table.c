#include "formats/probing/profile_table.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "core/alphabet.h"
#include "core/family.h"
#include "io/cells.h"
#include "io/text.h"
#include "io/utf8.h"
#include "io/words.h"

enum { MOST_CELLS = 4, LONGEST_HEADER = 8192, MOST_LINES_ABOVE = 2 * MAX_LENGTH };
static const double missing_from = -500; /* and below */
static const double largest_reactivity = 1e100;

/* Where a header puts the columns, counting from 0. */
typedef struct {
    char border; /* 0 unless they are out of the usual order */
    int count;
    int position, base, reactivity;
} named_columns;

typedef struct {
    named_columns header;
    text_reader *reader;
    profile_table *table;
    int rows; /* that have a reactivity, or a mark for none */
    int rows_equal_to_position;
} table_parser;

static bool is_one_of(const char *cell, const char *const *words)
{
    while (*words != NULL && strcasecmp(cell, *words) != 0)
        words++;
    return *words != NULL;
}

static bool means_missing(const char *cell)
{
    return is_one_of(cell, (const char *[]){"NA", "N/A", "#N/A", "null", "none", "-", ".", NULL});
}

static bool is_base(const char *cell)
{
    return cell[1] == '\0' && mask_of_letter(cell[0]) != 0;
}

/* Of the cells after the position, a letter is the base, and the first other the reactivity. */
static bf_status take_cells(table_parser *self, int position, char **cells, int count,
                            bf_error *err)
{
    profile_row row = {position, .reactivity = NAN, .line = text_line_number(self->reader)};
    const char *value = NULL;
    for (int k = count - 1; k > 0; k--) {
        if (is_base(cells[k]))
            row.base = mask_of_letter(cells[k][0]);
        else
            value = cells[k];
    }
    if (value != NULL && !means_missing(value) &&
        (!word_to_real(value, &row.reactivity) || row.reactivity > largest_reactivity))
        return TEXT_ERROR(self->reader, err,
                          "'%.*s' is not a reactivity; give a number, or -999 for none",
                          EXCERPT(value));
    self->rows += value != NULL;
    self->rows_equal_to_position += row.reactivity == position;
    row.reactivity = row.reactivity > missing_from ? row.reactivity : NAN;
    self->table->count++;
    return buffer_add(&self->table->memory, &row, sizeof row, err);
}

/* The position comes first among the cells. */
static bf_status take_row(table_parser *self, char **cells, int count, bf_error *err)
{
    int position;
    const bool negative = cells[0][0] == '-';
    if (word_to_count(cells[0] + negative, &position))
        return take_cells(self, negative ? -position : position, cells, count, err);
    double number;
    const bool numbered = is_digit(cells[0][0]) && strchr(cells[0], ',') != NULL;
    if (self->rows == 0 && !numbered && !word_to_real(cells[0], &number))
        return BF_OK; /* a title, or a header */
    return TEXT_ERROR(self->reader, err,
                      "'%.*s' is not a position; a row is a position and a reactivity",
                      EXCERPT(cells[0]));
}

static bf_status take_plain_row(table_parser *self, char *line, bf_error *err)
{
    cell_cursor cursor = cells_start(line);
    char *cells[MOST_CELLS];
    int count = 0;
    /* What follows an empty cell is not the reactivity, but its error. */
    while (count < MOST_CELLS && (cells[count] = cells_next(&cursor)) != NULL &&
           (count == 0 || !cursor.after_empty))
        count++;
    if (cursor.by_commas && count == 3 && consists_of(cells[0], DIGITS) &&
        consists_of(cells[1], "-" DIGITS) && consists_of(cells[2], DIGITS) &&
        !consists_of(cells[2], "0"))
        return TEXT_ERROR(self->reader, err,
                          "commas part both cells and decimals; use tabs, or a decimal point");
    return count > 0 ? take_row(self, cells, count, err) : BF_OK;
}

static bf_status take_named_row(table_parser *self, char *line, bf_error *err)
{
    const named_columns *header = &self->header;
    char *cells[MOST_CELLS] = {NULL};
    int count = 1;
    char *cell;
    for (int k = 0; (cell = cut_cell(&line, header->border)) != NULL; k++) {
        if (*cell == '\0')
            continue;
        if (k >= header->count)
            return TEXT_ERROR(self->reader, err, "the row has more cells than the %d of the header",
                              header->count);
        if (k == header->position)
            cells[0] = cell;
        else if (k == header->reactivity || (k == header->base && is_base(cell)))
            cells[count++] = cell;
    }
    if (cells[0] != NULL)
        return take_row(self, cells, count, err);
    return count == 1 ? BF_OK : TEXT_ERROR(self->reader, err, "the row has no position; add it");
}

/* Norm_profile is ShapeMapper's name for the reactivity. The line is cut up. */
static named_columns find_columns(char *line)
{
    const char *first_border = strpbrk(line, "\t;,");
    named_columns found = {first_border != NULL ? *first_border : '\t', .base = -1,
                           .reactivity = -1};
    for (const char *cell; (cell = cut_cell(&line, found.border)) != NULL; found.count++) {
        if (is_one_of(cell, (const char *[]){"position", "pos", NULL}))
            found.position = found.count;
        else if (is_one_of(cell, (const char *[]){"base", "nucleotide", "sequence", NULL}))
            found.base = found.count;
        else if (is_one_of(cell,
                           (const char *[]){"reactivity", "SHAPE", "DMS", "Norm_profile", NULL}))
            found.reactivity = found.count;
    }
    const bool usual = found.position == 0 && found.reactivity == 1;
    const bool named = found.reactivity >= 0 && found.reactivity != found.position;
    return usual || !named ? (named_columns){0} : found;
}

static bf_status take_line(table_parser *self, char *line, bf_error *err)
{
    if (self->header.border != 0)
        return take_named_row(self, line, err);
    if (self->rows == 0) {
        char copy[LONGEST_HEADER];
        snprintf(copy, sizeof copy, "%s", line);
        self->header = find_columns(copy);
    }
    return self->header.border != 0 ? BF_OK : take_plain_row(self, line, err);
}

static bf_status read_rows(table_parser *self, bf_error *err)
{
    bf_status status = BF_OK;
    for (text_line line; text_advance(self->reader, &line, &status, err) &&
                         (self->rows > 0 || line.number <= MOST_LINES_ABOVE);)
        /* A row that starts with an empty cell is no remark. */
        if (!is_remark(line.text) || (self->header.border == ';' && *line.text == ';'))
            status = take_line(self, line.text, err);
    if (status == BF_OK && self->rows == 0)
        return error_at(err, text_name(self->reader), 1,
                        "no reactivities found; a row is a position and a reactivity");
    if (status == BF_OK && self->rows > 2 && self->rows_equal_to_position == self->rows)
        return error_at(err, text_name(self->reader), 1,
                        "the first two columns both count positions; remove one");
    return status;
}

static int by_position(const void *left, const void *right)
{
    const profile_row *a = left, *b = right;
    if (a->position != b->position)
        return a->position < b->position ? -1 : 1;
    return a->line < b->line ? -1 : 1;
}

bf_status profile_table_read(const char *path, profile_table *out, bf_error *err)
{
    *out = (profile_table){.source = text_source(path)};
    table_parser parser = {.table = out};
    bf_status status = text_open(path, &parser.reader, err);
    if (status == BF_OK)
        status = read_rows(&parser, err);
    text_close(parser.reader);
    if (status != BF_OK)
        return status;
    out->rows = (profile_row *)out->memory.bytes;
    qsort(out->rows, (size_t)out->count, sizeof *out->rows, by_position);
    for (const profile_row *row = out->rows + 1; row < out->rows + out->count; row++)
        if (row->position == row[-1].position)
            return error_at(err, out->source, row->line, "position %d is given twice; keep one row",
                            row->position);
    return BF_OK;
}

void profile_table_free(profile_table *self)
{
    buffer_free(&self->memory);
}
