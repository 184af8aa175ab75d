#include "formats/pair_matrix.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "core/family.h"
#include "core/numbers.h"
#include "io/cells.h"
#include "io/text.h"
#include "io/utf8.h"
#include "io/words.h"

enum { MAX_ENTRIES = 5000000, DOT_PLOT_FIELDS = 7 };
static const double rounding = 1e-4; /* how far above 1 a printed probability may be */

static int compare_pairs(const void *left, const void *right)
{
    const pair_entry *a = left;
    const pair_entry *b = right;
    return a->i != b->i ? a->i - b->i : a->j - b->j;
}

void pairs_sort(pair_matrix *pairs)
{
    qsort(pairs->entries, (size_t)pairs->count, sizeof *pairs->entries, compare_pairs);
}

int pair_find(const pair_matrix *pairs, int i, int j)
{
    const pair_entry key = {.i = i, .j = j};
    if (pairs->count == 0)
        return -1;
    const pair_entry *found =
        bsearch(&key, pairs->entries, (size_t)pairs->count, sizeof key, compare_pairs);
    return found == NULL ? -1 : (int)(found - pairs->entries);
}

double pair_probability(const pair_matrix *pairs, int i, int j)
{
    const int k = pair_find(pairs, i, j);
    return k < 0 ? 0 : pairs->entries[k].probability;
}

void pairs_add_up(pair_matrix *pairs)
{
    pairs_sort(pairs);
    int count = 0;
    for (int k = 0; k < pairs->count; k++) {
        const pair_entry pair = pairs->entries[k];
        if (count > 0 && compare_pairs(&pairs->entries[count - 1], &pair) == 0)
            pairs->entries[count - 1].probability += pair.probability;
        else
            pairs->entries[count++] = pair;
    }
    pairs->count = count;
}

typedef struct {
    text_reader *reader;
    pair_matrix *out;
    byte_buffer entries;
    byte_buffer letters; /* of a dot plot */
    bool has_quadruplex;
} matrix_parser;

static bf_status check_length(const matrix_parser *self, int length, bf_error *err)
{
    if (length <= MAX_LENGTH)
        return BF_OK;
    return TEXT_ERROR(self->reader, err, "the sequence is longer than the limit of %d", MAX_LENGTH);
}

/* Positions are from 1, in either order. */
static bf_status add_entry(matrix_parser *self, int i, int j, double probability, bf_error *err)
{
    const int length = self->out->length > 0 ? self->out->length : MAX_LENGTH;
    if (i == j || min_int(i, j) < 1 || max_int(i, j) > length)
        return TEXT_ERROR(self->reader, err, "(%d, %d) is not a pair of positions from 1 to %d", i,
                          j, length);
    if (!(probability >= 0 && probability <= 1 + rounding))
        return TEXT_ERROR(self->reader, err,
                          "the pair (%d, %d) has %g, which is not a probability from 0 to 1", i, j,
                          probability);
    if (probability == 0)
        return BF_OK;
    if (self->out->count++ == MAX_ENTRIES)
        return TEXT_ERROR(self->reader, err,
                          "more than the limit of %d pairs above zero; set the smallest to 0",
                          MAX_ENTRIES);
    const pair_entry entry = {min_int(i, j) - 1, max_int(i, j) - 1, min_real(probability, 1)};
    return buffer_add(&self->entries, &entry, sizeof entry, err);
}

static bool is_guanine(const matrix_parser *self, int position)
{
    return position >= 1 && (size_t)position <= self->letters.size &&
           strchr("Gg", self->letters.bytes[position - 1]) != NULL;
}

/* "i j root ubox", perhaps after RNAalifold's "hue saturation hsb". A G-quadruplex is a "utri"
 * line, and the contacts of its Gs come later as boxes, though they are no base pairs. */
static bf_status take_box(matrix_parser *self, char *rest, bf_error *err)
{
    const char *fields[DOT_PLOT_FIELDS];
    int count = 0;
    while (count < DOT_PLOT_FIELDS && *rest != '\0')
        fields[count++] = cut_word(&rest);
    int i;
    int j;
    double root;
    if (count < 4 || !is_digit(fields[0][0]))
        return BF_OK;
    self->has_quadruplex |= strcmp(fields[count - 1], "utri") == 0;
    if (strcmp(fields[count - 1], "ubox") != 0)
        return BF_OK;
    if (!word_to_count(fields[count - 4], &i) || !word_to_count(fields[count - 3], &j) ||
        !word_to_real(fields[count - 2], &root))
        return TEXT_ERROR(self->reader, err, "a ubox line needs two positions and a number");
    if (self->has_quadruplex && is_guanine(self, i) && is_guanine(self, j)) {
        self->out->doubt = "the dot plot's G-quadruplexes are left out, as they are no base pairs";
        return BF_OK;
    }
    return add_entry(self, i, j, root * fabs(root), err);
}

static bf_status read_dot_plot(matrix_parser *self, bf_error *err)
{
    bf_status status = BF_OK;
    bool in_sequence = false;
    for (text_line line; text_advance(self->reader, &line, &status, err);) {
        char *text = trim_blanks(line.text);
        if (starts_with(text, "/sequence") && strchr(text, '(') != NULL) {
            in_sequence = true;
            text = strchr(text, '(') + 1;
        }
        if (!in_sequence) {
            status = take_box(self, text, err);
            continue;
        }
        const size_t letters = strcspn(text, "\\)");
        self->out->length += (int)letters;
        in_sequence = strchr(text, ')') == NULL;
        status = check_length(self, self->out->length, err);
        if (status == BF_OK)
            status = buffer_add(&self->letters, text, letters, err);
    }
    return status;
}

/* RNAstructure's rows: i, j, -log10(p). */
static bf_status read_logarithms(matrix_parser *self, bf_error *err)
{
    bf_status status = check_length(self, self->out->length, err);
    for (text_line line; text_advance(self->reader, &line, &status, err);) {
        cell_cursor cursor = cells_start(line.text);
        const char *first = is_remark(line.text) ? NULL : cells_next(&cursor);
        if (first == NULL)
            continue;
        const char *second = cells_next(&cursor);
        const char *third = cells_next(&cursor);
        int i;
        int j;
        double logarithm;
        if (third == NULL || !word_to_count(first, &i) || !word_to_count(second, &j) ||
            !word_to_real(third, &logarithm))
            return TEXT_ERROR(self->reader, err, "a row needs i, j and -log10(probability)");
        status = add_entry(self, i, j, pow(10, -logarithm), err);
    }
    return status;
}

/* A plain matrix. Its first line gives the width, and the second shows whether it is a triangle. */
typedef struct {
    int rows;
    int width;
    bool triangle;
    int blank_lines; /* after the last row */
    bool blanks_within;
    double first_value;
    byte_buffer values;
} matrix_shape;

static bf_status read_values(matrix_parser *self, char *line, byte_buffer *values, int *count,
                             bf_error *err)
{
    bf_status status = BF_OK;
    cell_cursor cursor = cells_start(line);
    buffer_cut(values, 0);
    *count = 0;
    for (const char *cell; status == BF_OK && (cell = cells_next(&cursor)) != NULL;) {
        double value = NAN; /* "NA" does no harm below the diagonal */
        if (strcmp(cell, "NA") != 0 && !word_to_real(cell, &value))
            return TEXT_ERROR(self->reader, err,
                              "'%.*s' is not a number; give a matrix of probabilities with no "
                              "header, a ViennaRNA dot plot or RNAstructure's table",
                              EXCERPT(cell));
        status = check_length(self, ++*count, err);
        if (status == BF_OK)
            status = buffer_add(values, &value, sizeof value, err);
    }
    return status;
}

/* A triangle's lines are taken to start on the diagonal; see finish_triangle. */
static bf_status take_matrix_row(matrix_parser *self, matrix_shape *shape, char *line,
                                 bf_error *err)
{
    int count;
    bf_status status = read_values(self, line, &shape->values, &count, err);
    if (status != BF_OK || count == 0)
        return status;
    const int row = shape->rows++;
    const double *values = (const double *)shape->values.bytes;
    if (row == 0) {
        shape->width = count;
        shape->first_value = values[0];
    }
    if (row == 1)
        shape->triangle = count == shape->width - 1;
    const int expected = shape->triangle ? shape->width - row : shape->width;
    if (row >= shape->width)
        return TEXT_ERROR(self->reader, err,
                          "more rows than the %d columns; the matrix must be square", shape->width);
    if (count != expected)
        return TEXT_ERROR(self->reader, err,
                          "the row has %d numbers, not %d; give a square, or its upper triangle",
                          count, expected);
    const int first = shape->triangle ? row : 0;
    for (int j = row + 1; j < shape->width && status == BF_OK; j++)
        status = add_entry(self, row + 1, j + 1, values[j - first], err);
    return status;
}

/* Lines of L, L - 1, ... 1 numbers could be a triangle with its diagonal, or a larger one without.
 * Only an empty last line, which is the last row of the larger one, tells them apart. Either way
 * the first number of a line is not used: neighbours cannot pair. */
static void finish_triangle(matrix_parser *self, const matrix_shape *shape)
{
    if (shape->blank_lines != 1 || shape->blanks_within) {
        self->out->doubt = "the triangle's lines are taken to start on the diagonal; if they start "
                           "right of it, end the file with an empty line";
        return;
    }
    self->out->doubt = "as the file ends with an empty line, the triangle's lines are taken to "
                       "start right of the diagonal; if they start on it, remove that line";
    self->out->length++;
    pair_entry *entries = (pair_entry *)self->entries.bytes;
    for (int k = 0; k < self->out->count; k++)
        entries[k].j++;
}

static bf_status read_plain(matrix_parser *self, matrix_shape *shape, bf_error *err)
{
    bf_status status = BF_OK;
    for (text_line line; text_advance(self->reader, &line, &status, err);) {
        const char *text = skip_blanks(line.text);
        if (shape->rows == 0 && starts_with(text, "%!"))
            return read_dot_plot(self, err);
        if (shape->rows == 1 && shape->width == 1 && strcasestr(text, "log10") != NULL) {
            const double length = shape->first_value;
            self->out->length = length >= 1 && length < 1e9 ? (int)length : 1;
            return read_logarithms(self, err);
        }
        shape->blank_lines += *text == '\0' && shape->rows > 0;
        if (is_remark(text) || (shape->rows == 0 && starts_with(text, "sep="))) /* Excel's hint */
            continue;
        shape->blanks_within |= shape->blank_lines > 0;
        status = take_matrix_row(self, shape, line.text, err);
    }
    if (status == BF_OK && shape->rows < shape->width)
        return TEXT_ERROR(self->reader, err,
                          "only %d rows for %d columns; the matrix must be square", shape->rows,
                          shape->width);
    self->out->length = shape->width;
    if (status == BF_OK && shape->triangle)
        finish_triangle(self, shape);
    return status;
}

static bf_status order_entries(pair_matrix *self, const char *source, bf_error *err)
{
    if (self->count > 0)
        pairs_sort(self);
    for (int k = 0; k < self->count; k++) {
        const pair_entry *entry = &self->entries[k];
        if (k > 0 && compare_pairs(entry - 1, entry) == 0)
            return error_at(err, source, 0, "the pair (%d, %d) is given twice; keep one",
                            entry->i + 1, entry->j + 1);
        self->length = max_int(self->length, entry->j + 1);
    }
    return self->length > 0 ? BF_OK : error_at(err, source, 1, "the file holds no probabilities");
}

bf_status pair_matrix_read(const char *path, pair_matrix *out, bf_error *err)
{
    *out = (pair_matrix){0};
    matrix_parser parser = {.out = out};
    matrix_shape shape = {0};
    bf_status status = text_open(path, &parser.reader, err);
    if (status == BF_OK) {
        text_allow_any_size(parser.reader);
        status = read_plain(&parser, &shape, err);
    }
    out->entries = (pair_entry *)parser.entries.bytes;
    if (status == BF_OK)
        status = order_entries(out, text_source(path), err);
    if (status != BF_OK)
        pair_matrix_free(out);
    buffer_free(&shape.values);
    buffer_free(&parser.letters);
    text_close(parser.reader);
    return status;
}

void pair_matrix_free(pair_matrix *self)
{
    free(self->entries);
    *self = (pair_matrix){0};
}

void pair_matrix_write(output *out, const pair_matrix *self)
{
    int next = 0;
    for (int i = 0; i < self->length; i++) {
        for (int j = 0; j < self->length; j++) {
            if (next < self->count && self->entries[next].i == i && self->entries[next].j == j)
                output_real(out, self->entries[next++].probability);
            else
                output_char(out, '0');
            output_char(out, j + 1 < self->length ? ' ' : '\n');
        }
    }
}
