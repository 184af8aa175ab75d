/* CT rows are "index base previous next partner number"; BPSEQ rows are "index base partner". */
#include "formats/input/parsers.h"

#include <stdio.h>
#include <string.h>

#include "formats/brackets.h"
#include "formats/input/letters.h"
#include "io/utf8.h"
#include "io/words.h"

enum { BPSEQ_FIELDS = 3, CT_FIELDS = 5 };

typedef struct {
    bool ct;
    int index;
    char base[2];
    int partner; /* from 1, or 0 */
} table_row;

static bool parse_row(const char *line, table_row *row)
{
    char index[16], base[3], third[16], next[16], fifth[16];
    const int fields = sscanf(line, "%15s %2s %15s %15s %15s", index, base, third, next, fifth);
    if ((fields != BPSEQ_FIELDS && fields != CT_FIELDS) || base[1] != '\0' || is_digit(base[0]))
        return false;
    *row = (table_row){.ct = fields == CT_FIELDS, .base = {base[0]}};
    return word_to_count(index, &row->index) && word_to_count(third, &row->partner) &&
           (!row->ct || word_to_count(fifth, &row->partner));
}

/* A second row counts too, so that a damaged first one does not turn its table into titles. */
bool starts_pair_table(const char *line)
{
    table_row row;
    return parse_row(line, &row) && (row.index == 1 || row.index == 2);
}

bf_status pair_table_note(table_heading *heading, const char *line, bf_error *err)
{
    const bool marked = line[0] == '#' || line[0] == '>';
    const char *name = skip_blanks(line + marked);
    const bool labelled = starts_with(name, "Filename:") || starts_with(name, "Name:");
    if (labelled)
        name = skip_blanks(strchr(name, ':') + 1);
    const char *rest = skip_blanks(name + strcspn(name, BLANKS));
    const bool one_word = *name != '\0' && (*rest == '\0' || starts_with(rest, PREDICTED_TITLE));
    bf_status status = BF_OK;
    if (labelled || line[0] == '>' || (marked && one_word && heading->name.size == 0))
        status = buffer_set_text(&heading->name, name, err);
    if (status == BF_OK && is_digit(line[0]))
        status = buffer_set_text(&heading->counted, line, err);
    if (status == BF_OK && !is_remark(line))
        status = buffer_set_text(&heading->last, line, err);
    return status;
}

/* What follows the length in a CT header, without "ENERGY = -1.2" or "dG = -1.2 [initially -1]". */
static char *ct_title(char *rest)
{
    char *equals = strchr(rest, '=');
    const size_t label = starts_with(rest, "ENERGY") ? 6 : starts_with(rest, "dG") ? 2 : 0;
    if (label == 0 || skip_blanks(rest + label) != equals)
        return rest;
    rest = equals + 1;
    cut_word(&rest);
    if (starts_with(rest, "[initially") && strchr(rest, ']') != NULL)
        rest = skip_blanks(strchr(rest, ']') + 1);
    return rest;
}

static void drop_extension(char *name)
{
    char *dot = strrchr(name, '.');
    if (dot != NULL && dot != name && is_one_of(dot, ".bpseq .ct .nopct"))
        *dot = '\0';
}

typedef struct {
    raw_records *out;
    raw_record *record;
    bool ct;
    int stated_length; /* by a CT header, or -1 */
} table_parser;

static bf_status start_record(table_parser *self, table_heading *heading, bool ct, size_t line,
                              bf_error *err)
{
    char numbered[32];
    char *title = NULL;
    self->ct = ct;
    self->stated_length = -1;
    if (ct && heading->counted.size > 0) {
        char *rest = trim_blanks(heading->counted.bytes);
        if (word_to_count(cut_word(&rest), &self->stated_length))
            title = ct_title(rest);
    }
    if ((title == NULL || *title == '\0') && heading->name.size > 0) {
        title = trim_blanks(heading->name.bytes);
        drop_extension(title);
    }
    snprintf(numbered, sizeof numbered, "sequence%d", self->out->count + 1);
    const char *nameless = self->out->for_structures ? "" : numbered;
    return raw_records_add(self->out, title && *title ? title : nameless, line, &self->record, err);
}

static bf_status finish_record(const table_parser *self, bf_error *err)
{
    const raw_record *record = self->record;
    if (record == NULL)
        return BF_OK;
    const int *partners = (const int *)record->partners.bytes;
    const int length = (int)record->row.size;
    if (self->stated_length >= 0 && self->stated_length != length)
        return error_at(err, self->out->source, record->line,
                        "'%s' has %d rows, but its header says %d; is the file cut short?",
                        record->name, length, self->stated_length);
    for (int i = 0; i < length; i++) {
        const int j = partners[i];
        if (j == UNPAIRED || (j < length && j != i && partners[j] == i))
            continue;
        return error_at(err, self->out->source, record->line + (size_t)i,
                        "position %d of '%s' pairs with %d, which %s; correct the row", i + 1,
                        record->name, j + 1,
                        j >= length ? "is past the end"
                        : j == i    ? "is itself"
                                    : "does not pair with it in turn");
    }
    return BF_OK;
}

static bf_status take_row(table_parser *self, const table_row *row, size_t line, bf_error *err)
{
    raw_record *record = self->record;
    if (row->ct != self->ct || (size_t)row->index != record->row.size + 1 ||
        count_columns(row->base) == 0)
        return error_at(err, self->out->source, line,
                        "expected the %s row of position %zu of '%s'; none may be left out",
                        self->ct ? "CT" : "BPSEQ", record->row.size + 1, record->name);
    const int partner = row->partner - 1;
    const bf_status status = raw_records_add_letters(self->out, record, row->base, line, err);
    return status == BF_OK ? buffer_add(&record->partners, &partner, sizeof partner, err) : status;
}

bf_status parse_pair_table(raw_records *out, text_reader *reader, table_heading *heading,
                           bf_error *err)
{
    table_parser parser = {.out = out};
    bf_status status = BF_OK;
    for (text_line line; text_advance(reader, &line, &status, err);) {
        const char *text = trim_blanks(line.text);
        table_row row;
        if (!parse_row(text, &row)) {
            if (!parser.ct && is_digit(text[0]))
                return TEXT_ERROR(reader, err,
                                  "a BPSEQ row needs a position, a base and a partner");
            status = pair_table_note(heading, text, err);
            continue;
        }
        if (row.index == 1 || parser.record == NULL) {
            status = finish_record(&parser, err);
            if (status == BF_OK)
                status = start_record(&parser, heading, row.ct, line.number, err);
        }
        if (status == BF_OK)
            status = take_row(&parser, &row, line.number, err);
        buffer_cut(&heading->last, 0);
        buffer_cut(&heading->counted, 0);
        buffer_cut(&heading->name, 0);
    }
    if (status == BF_OK)
        status = finish_record(&parser, err);
    if (status == BF_OK && heading->last.size > 0)
        return TEXT_ERROR(reader, err, "'%.*s' follows the table, and is no row of it; remove it",
                          EXCERPT(heading->last.bytes));
    return status;
}
