#include "formats/probing/profile_table.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "core/alphabet.h"
#include "formats/probing/profile_columns.h"
#include "io/utf8.h"
#include "io/words.h"

static const double largest_reactivity = 1e100;

/* DMS and SHAPE mutate an unpaired base in a few reads of a hundred, so fewer cannot show one. */
enum { FEWEST_READS = 100 };

bf_status profile_table_add(profile_table *self, profile_row row, const char *value, bf_error *err)
{
    if (cell_kind_of(value, &row.reactivity) >= CELL_BASE || row.reactivity > largest_reactivity)
        return error_at(err, self->source, row.line,
                        "'%.*s' is not a reactivity; give a number, or -999 for none",
                        EXCERPT(value));
    row.reactivity = row.reactivity > MISSING_REACTIVITY ? row.reactivity : NAN;
    self->count++;
    return buffer_add(&self->memory, &row, sizeof row, err);
}

/* Turns the last row's count of mutations into a rate. */
static bf_status divide_by_reads(profile_table *self, double reads, int *shallow, bf_error *err)
{
    profile_row *row = (profile_row *)self->memory.bytes + self->count - 1;
    if (!isnan(row->reactivity) && !(row->reactivity >= 0 && row->reactivity <= reads))
        return error_at(err, self->source, row->line,
                        "%g mutations cannot be among %g informative reads; give both as counts, "
                        "without thousands separators",
                        row->reactivity, reads);
    *shallow += !isnan(row->reactivity) && reads > 0 && reads < FEWEST_READS;
    row->reactivity = reads >= FEWEST_READS ? row->reactivity / reads : NAN;
    return BF_OK;
}

static bf_status take_row(const cell_table *from, int index, profile_columns columns,
                          profile_table *out, bf_error *err)
{
    const cell_row row = cell_table_row(from, index);
    const char *value = cell_text(from, row, columns.reactivity);
    const table_cell position = cell_at(from, row, columns.position);
    const table_cell base = cell_at(from, row, columns.base);
    profile_row taken = {.position = index + 1, .line = row.line};
    if (base.kind == CELL_BASE)
        taken.base = mask_of_letter(*cell_text(from, row, columns.base));
    else if (base.kind == CELL_NUMBER)
        return error_at(err, out->source, row.line,
                        "a number stands where other rows have a base; keep the columns in order");
    if (columns.position < 0)
        return profile_table_add(out, taken, value, err);
    if (position.kind == CELL_EMPTY && *value == '\0')
        return BF_OK;
    if (position.kind == CELL_EMPTY)
        return error_at(err, out->source, row.line, "the row has no position; add it");
    if (position.number != floor(position.number) || fabs(position.number) > 1e9)
        return error_at(err, out->source, row.line,
                        "'%.*s' is not a position; a row is a position and a reactivity",
                        EXCERPT(cell_text(from, row, columns.position)));
    taken.position = (int)position.number;
    return profile_table_add(out, taken, value, err);
}

/* All values on one line. A row of a .map file has four cells. */
static bool is_list(const cell_table *table)
{
    const bool has_names = table->header.count == table->width;
    return table->row_count == 1 && table->width > 4 && !has_names;
}

/* "0,5" could be a position and a value, but positions are not given twice. */
static bool has_decimal_commas_only(const cell_table *table)
{
    bool repeats = false;
    double before = NAN;
    for (int r = 0; r < table->row_count; r++) {
        const cell_row row = cell_table_row(table, r);
        const table_cell first = cell_at(table, row, 0);
        if (row.count > 2 || (row.count == 2 && (row.border != ',' || first.kind != CELL_NUMBER ||
                                                 first.number != floor(first.number) ||
                                                 !consists_of(cell_text(table, row, 1), DIGITS))))
            return false;
        repeats |= row.count == 2 && first.number == before;
        before = first.number;
    }
    return repeats && table->row_count > 2 &&
           (table->header.count < 2 || table->header.border != ',');
}

static bf_status take_bare_values(const cell_table *from, profile_table *out, bf_error *err)
{
    const bool list = is_list(from);
    bf_status status = BF_OK;
    out->unnumbered = true;
    for (int k = 0; k < (list ? from->width : from->row_count) && status == BF_OK; k++) {
        const cell_row row = cell_table_row(from, list ? 0 : k);
        const char *value = cell_text(from, row, list ? k : 0);
        char joined[64];
        if (!list && row.count == 2) {
            snprintf(joined, sizeof joined, "%.30s.%.30s", value, cell_text(from, row, 1));
            value = joined;
        }
        status =
            profile_table_add(out, (profile_row){.position = k + 1, .line = row.line}, value, err);
    }
    return status;
}

static bf_status take_cells(const cell_table *from, profile_table *out, bf_error *err)
{
    if (is_list(from) || has_decimal_commas_only(from))
        return take_bare_values(from, out, err);
    profile_columns columns;
    bf_status status = profile_columns_find(from, out->probe, out->warnings, &columns, err);
    out->unnumbered = status == BF_OK && columns.position < 0 && columns.base < 0;
    int shallow = 0;
    for (int r = 0; r < from->row_count && status == BF_OK; r++) {
        const int before = out->count;
        status = take_row(from, r, columns, out, err);
        if (status == BF_OK && columns.reads >= 0 && out->count > before)
            status = divide_by_reads(
                out, cell_at(from, cell_table_row(from, r), columns.reads).number, &shallow, err);
    }
    if (status == BF_OK && shallow > 0)
        warn(out->warnings, "%s: positions with fewer than %d informative reads are left out (%d)",
             out->source, FEWEST_READS, shallow);
    return status;
}

static bf_status parse_table(const char *text, profile_table *out, bf_error *err)
{
    text_reader *reader;
    cell_table cells = {0};
    bf_status status = text_open_string(text, out->source, &reader, err);
    if (status == BF_OK)
        status = cell_table_read(reader, profile_header_rank, &cells, err);
    if (status == BF_OK && cells.row_count > 0)
        status = take_cells(&cells, out, err);
    cell_table_free(&cells);
    text_close(reader);
    return status;
}

/* Not every RDAT file states its version. */
static bool is_rdat(const char *text)
{
    return strstr(text, "RDAT_VERSION") != NULL ||
           (strstr(text, "\nSEQUENCE") != NULL && strstr(text, "\nSEQPOS") != NULL);
}

static int by_position(const void *left, const void *right)
{
    const profile_row *a = left, *b = right;
    if (a->position != b->position)
        return a->position < b->position ? -1 : 1;
    return a->line < b->line ? -1 : 1;
}

bf_status profile_table_read(profile_table *self, const char *path, bf_error *err)
{
    self->source = text_source(path);
    char *text;
    bf_status status = text_read(path, &text, err);
    if (status != BF_OK)
        return status;
    const char *start = text + strspn(text, BLANKS "\n");
    status = start[0] == '<' ? profile_xml_parse(start, self, err)
             : is_rdat(text) ? profile_rdat_parse(text, self, err)
                             : parse_table(text, self, err);
    free(text);
    if (status != BF_OK)
        return status;
    if (self->count == 0)
        return error_at(err, self->source, 1, NO_REACTIVITIES);
    self->rows = (profile_row *)self->memory.bytes;
    qsort(self->rows, (size_t)self->count, sizeof *self->rows, by_position);
    for (const profile_row *row = self->rows + 1; row < self->rows + self->count; row++)
        if (row->position == row[-1].position)
            return error_at(err, self->source, row->line,
                            "position %d is given twice; keep one row", row->position);
    return BF_OK;
}
