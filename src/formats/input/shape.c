#include "formats/input/shape.h"

#include <math.h>
#include <stdio.h>
#include <string.h>
#include <strings.h>

#include "core/alphabet.h"
#include "core/numbers.h"
#include "io/cells.h"
#include "io/text.h"
#include "io/utf8.h"
#include "io/words.h"

enum { MOST_CELLS = 4, LONGEST_HEADER = 8192, MOST_LINES_ABOVE = 2 * MAX_LENGTH };
static const double missing_from = -500; /* and below */

/* Where a header puts the columns, counting from 0. */
typedef struct {
    char border; /* 0 unless they are out of the usual order */
    int count;
    int position, base, reactivity;
} named_columns;

typedef struct {
    named_columns header;
    text_reader *reader;
    const sequence *molecule;
    shape_target target;
    double *energy;
    bool *seen;
    int rows; /* that have a reactivity, or a mark for none */
    int rows_equal_to_position;
} shape_parser;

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
static bf_status take_cells(shape_parser *self, int position, char **cells, int count,
                            bf_error *err)
{
    const char *value = NULL;
    for (int k = count - 1; k > 0; k--) {
        if (!is_base(cells[k]))
            value = cells[k];
        else if (!(mask_of_letter(cells[k][0]) & self->molecule->masks[position]))
            return TEXT_ERROR(
                self->reader, err,
                "position %d of '%s' is %c, not %s; number the ungapped sequence from 1",
                position + 1, self->molecule->name, self->molecule->letters[position], cells[k]);
    }
    double reactivity = NAN;
    if (value != NULL && !means_missing(value) &&
        (!word_to_real(value, &reactivity) || reactivity == INFINITY))
        return TEXT_ERROR(self->reader, err,
                          "'%.*s' is not a reactivity; give a number, or -999 for none",
                          EXCERPT(value));
    self->rows += value != NULL;
    self->rows_equal_to_position += reactivity == position + 1;
    if (reactivity > missing_from)
        self->energy[position] =
            self->target.slope * log1p(max_real(reactivity, 0)) + self->target.intercept;
    return BF_OK;
}

/* The position comes first among the cells. */
static bf_status take_row(shape_parser *self, char **cells, int count, bf_error *err)
{
    int position;
    if (!word_to_count(cells[0], &position)) {
        double number;
        const bool numbered = is_digit(cells[0][0]) && strchr(cells[0], ',') != NULL;
        if (self->rows == 0 && !numbered && !word_to_real(cells[0], &number))
            return BF_OK; /* a title, or a header */
        return TEXT_ERROR(self->reader, err,
                          "'%.*s' is not a position; a row is a position and a reactivity",
                          EXCERPT(cells[0]));
    }
    if (position < 1 || position > self->molecule->length)
        return TEXT_ERROR(self->reader, err,
                          "position %d is outside '%s'; number the ungapped sequence from 1 to %d",
                          position, self->molecule->name, self->molecule->length);
    if (self->seen[position - 1])
        return TEXT_ERROR(self->reader, err, "position %d of '%s' is given twice; keep one row",
                          position, self->molecule->name);
    self->seen[position - 1] = true;
    return take_cells(self, position - 1, cells, count, err);
}

static bf_status take_plain_row(shape_parser *self, char *line, bf_error *err)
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

static bf_status take_named_row(shape_parser *self, char *line, bf_error *err)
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
        else if (is_one_of(cell, (const char *[]){"reactivity", "SHAPE", "Norm_profile", NULL}))
            found.reactivity = found.count;
    }
    const bool usual = found.position == 0 && found.reactivity == 1;
    const bool named = found.reactivity >= 0 && found.reactivity != found.position;
    return usual || !named ? (named_columns){0} : found;
}

static bf_status take_line(shape_parser *self, char *line, bf_error *err)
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

static bf_status read_rows(shape_parser *self, bf_error *err)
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

bf_status shape_read(const char *path, const family *sequences, shape_target target,
                     knowledge *known, bf_error *err)
{
    const sequence *molecule = &sequences->sequences[target.sequence];
    if (known->sequences[target.sequence].shape_energy != NULL)
        return error_at(err, text_source(path), 0, "'%s' has reactivities already; give one file",
                        molecule->name);
    shape_parser parser = {.molecule = molecule,
                           .target = target,
                           .energy = POOL_NEW(&known->memory, double, molecule->length),
                           .seen = POOL_NEW(&known->memory, bool, molecule->length)};
    if (known->memory.failed)
        return error_memory(err);
    bf_status status = text_open(path, &parser.reader, err);
    if (status == BF_OK)
        status = read_rows(&parser, err);
    text_close(parser.reader);
    if (status == BF_OK)
        known->sequences[target.sequence].shape_energy = parser.energy;
    return status;
}
