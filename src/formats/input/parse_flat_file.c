/* GenBank and EMBL. A record's first line has its name and length, a keyword starts its sequence,
 * and "//" ends it. */
#include "formats/input/parsers.h"

#include <string.h>

#include "io/utf8.h"
#include "io/words.h"

typedef struct {
    raw_records *out;
    text_reader *reader;
    byte_buffer header; /* the name, then what may tell two records of that name apart */
    size_t first_line, indent;
    int length; /* as stated, or -1 */
} flat_parser;

static bool has_keyword(const char *line, const char *keyword)
{
    const size_t length = strlen(keyword);
    return strncmp(line, keyword, length) == 0 && (line[length] == '\0' || is_blank(line[length]));
}

bool is_flat_file_header(const char *line)
{
    /* A title may start with "ID" too. */
    return has_keyword(line, "LOCUS") ||
           (has_keyword(line, "ID") && (strchr(line, ';') != NULL || strstr(line, " BP") != NULL ||
                                        starts_with(line, "ID  ")));
}

static bf_status take_first_line(flat_parser *self, char *rest, bf_error *err)
{
    cut_word(&rest);
    char *name = cut_word(&rest);
    name[strcspn(name, ";")] = '\0';
    self->length = -1;
    for (const char *before = ""; *rest != '\0';) {
        const char *word = cut_word(&rest);
        if (starts_with(word, "bp") && word_to_count(before, &self->length))
            break;
        before = word;
    }
    return buffer_set_text(&self->header, name, err);
}

/* Reads up to the sequence, or says that the record has none. */
static bf_status read_annotation(flat_parser *self, bf_error *err)
{
    bf_status status = BF_OK;
    for (text_line line; text_advance(self->reader, &line, &status, err);) {
        char *text = trim_blanks(line.text);
        if ((size_t)(text - line.text) > self->indent)
            continue;
        if (has_keyword(text, "ORIGIN") || has_keyword(text, "SQ"))
            return BF_OK;
        if (starts_with(text, "//") || is_flat_file_header(text))
            break;
        const char *region = has_keyword(text, "ACCESSION") ? strstr(text, " REGION:") : NULL;
        const char *space = strpbrk(buffer_text(&self->header), BLANKS);
        if (region != NULL && space != NULL)
            buffer_cut(&self->header, (size_t)(space - self->header.bytes));
        if (region != NULL)
            status = buffer_add_text(&self->header, region + strlen(" REGION:"), err);
        else if (space == NULL && (has_keyword(text, "DEFINITION") || has_keyword(text, "DE")))
            status = buffer_add_text(&self->header, text + strcspn(text, BLANKS), err);
    }
    if (status != BF_OK)
        return status;
    return error_at(
        err, self->out->source, self->first_line,
        "the record has no sequence after ORIGIN or SQ; fetch it in full, or remove it");
}

static bf_status read_sequence(flat_parser *self, bf_error *err)
{
    raw_record *record;
    bf_status status =
        raw_records_add(self->out, buffer_text(&self->header), self->first_line, &record, err);
    for (text_line line; text_advance(self->reader, &line, &status, err);) {
        const char *text = trim_blanks(line.text);
        if (starts_with(text, "//"))
            break;
        if (is_flat_file_header(text)) {
            text_unread(self->reader);
            break;
        }
        if (!is_remark(text))
            status = raw_records_add_typed(self->out, record, text, line.number, err);
    }
    if (status != BF_OK || self->length < 0)
        return status;
    record->plain_word = NULL; /* the length settles it */
    if (record->residues == self->length || record->row.size == (size_t)self->length)
        return BF_OK;
    return error_at(err, self->out->source, self->first_line,
                    "'%s' has %d residues, but its first line says %d; if the file was not cut "
                    "short, correct that line",
                    record->name, record->residues, self->length);
}

bf_status parse_flat_file(raw_records *out, text_reader *reader, bf_error *err)
{
    flat_parser parser = {.out = out, .reader = reader};
    bf_status status = BF_OK;
    for (text_line line; text_advance(reader, &line, &status, err);) {
        char *text = trim_blanks(line.text);
        if (is_remark(text))
            continue;
        parser.first_line = line.number;
        parser.indent = (size_t)(text - line.text);
        if (is_flat_file_header(text))
            status = take_first_line(&parser, text, err);
        else
            status = TEXT_ERROR(reader, err,
                                "expected LOCUS or ID to start a record, not '%.*s'; keep to one "
                                "format in a file",
                                EXCERPT(text));
        if (status == BF_OK)
            status = read_annotation(&parser, err);
        if (status == BF_OK)
            status = read_sequence(&parser, err);
    }
    buffer_free(&parser.header);
    return status;
}
