#include "formats/input/parsers.h"

#include <stdio.h>
#include <string.h>
#include <strings.h>

#include "formats/alignment_write.h"
#include "io/name_list.h"
#include "io/quoting.h"
#include "io/utf8.h"
#include "io/words.h"

typedef struct {
    raw_records *out; /* null once the record is known to be unwanted */
    const char *wanted;
    bool matches;
    byte_buffer *id;
    size_t block;
    bool predicted; /* braidfold wrote the structures */
} record_parser;

bool is_stockholm_header(const char *line)
{
    return line[0] == '#' && starts_with(skip_blanks(line + 1), "STOCKHOLM 1");
}

static bool is_terminator(const char *line)
{
    return line[0] == '/' && line[1] == '/' && *skip_blanks(line + 2) == '\0';
}

static bf_status take_feature(record_parser *self, char *rest, size_t line, bf_error *err)
{
    const char *tag = cut_word(&rest);
    const bool is_id = strcasecmp(tag, "ID") == 0;
    if (is_id || strcasecmp(tag, "AC") == 0)
        self->matches |= self->wanted != NULL && strcmp(rest, self->wanted) == 0;
    if (is_id && self->id != NULL) {
        join_words(rest);
        if (self->out != NULL && utf8_require(rest, self->out->source, line, err) != BF_OK)
            return BF_ERR_INPUT;
        return buffer_set_text(self->id, rest, err);
    }
    self->predicted |= strcasecmp(tag, "SS") == 0 && starts_with(rest, PREDICTION_MARK);
    if (strcasecmp(tag, "NH") != 0 || self->out == NULL)
        return BF_OK;
    track *newick = &self->out->tree;
    if (newick->text.size == 0)
        newick->line = line;
    if (newick->text.size > MAX_LINE_BYTES)
        return error_at(err, self->out->source, line, "the tree is longer than the limit of %d MiB",
                        MAX_LINE_BYTES >> 20);
    return buffer_add_text(&newick->text, rest, err);
}

static bf_status take_row_annotation(raw_records *out, char *rest, size_t line, bf_error *err)
{
    const char *name = stockholm_name_unescaped(cut_word(&rest));
    if (out->options.ignore_row_structures || strcasecmp(cut_word(&rest), "SS") != 0)
        return BF_OK;
    raw_record *record;
    const bf_status status = raw_records_find(out, name, 0, line, &record, err);
    if (status != BF_OK)
        return status;
    return raw_records_add_track(out, &record->tracks[TRACK_STRUCTURE], rest, line, err);
}

/* R2R and R-scape put pseudoknots on further lines, with tags such as SS_cons_1. */
static bf_status take_column_annotation(raw_records *out, char *rest, size_t line, bf_error *err)
{
    const char *tag = cut_word(&rest);
    if (strcasecmp(tag, "SS_cons") == 0)
        return raw_records_add_track(out, &out->consensus, rest, line, err);
    if (!starts_with(tag, "SS_cons"))
        return BF_OK;
    for (int k = 0; k < CONSENSUS_LINES; k++) {
        if (out->further[k].tag[0] == '\0')
            snprintf(out->further[k].tag, sizeof out->further[k].tag, "%s", tag);
        if (strncmp(out->further[k].tag, tag, sizeof out->further[k].tag - 1) == 0)
            return raw_records_add_track(out, &out->further[k].brackets, rest, line, err);
    }
    return error_at(err, out->source, line, "more than the limit of %d further SS_cons lines",
                    CONSENSUS_LINES);
}

static bf_status take_line(record_parser *self, char *rest, size_t line, bf_error *err)
{
    const char *first = cut_word(&rest);
    if (strcasecmp(first, "#=GF") == 0)
        return take_feature(self, rest, line, err);
    self->block += *first == '\0';
    if (*first == '\0' || self->out == NULL)
        return BF_OK;
    if (strcasecmp(first, "#=GR") == 0)
        return take_row_annotation(self->out, rest, line, err);
    if (strcasecmp(first, "#=GC") == 0)
        return take_column_annotation(self->out, rest, line, err);
    if (*first == '#')
        return BF_OK;
    if (self->wanted != NULL && !self->matches && self->id->size > 0) {
        self->out = NULL;
        return BF_OK;
    }
    return raw_records_add_row(self->out, stockholm_name_unescaped(first), rest, self->block, line,
                               err);
}

static bf_status read_record(record_parser *self, text_reader *reader, record_end *end,
                             bf_error *err)
{
    bf_status status = BF_OK;
    *end = RECORD_NONE;
    self->block = 1;
    for (text_line line; text_advance(reader, &line, &status, err);) {
        char *text = trim_blanks(line.text);
        if (*end == RECORD_NONE && is_remark(text) && !is_stockholm_header(text) &&
            !starts_with(text, "#="))
            continue;
        if (is_terminator(text)) {
            *end = RECORD_WHOLE;
            break;
        }
        if (*end == RECORD_CUT && is_stockholm_header(text))
            return refuse_cut_record(reader, err);
        if (*end == RECORD_NONE && text[0] != '#')
            return TEXT_ERROR(reader, err,
                              "expected '# STOCKHOLM 1.0' to start a record, not '%.*s'",
                              EXCERPT(text));
        *end = RECORD_CUT;
        if (line.ended)
            status = take_line(self, text, line.number, err);
    }
    raw_records *out = self->out;
    for (int s = 0; out != NULL && s < out->count; s++)
        out->records[s].predicted = self->predicted;
    if (out != NULL && out->consensus.text.size == 0) {
        buffer_free(&out->consensus.text);
        out->consensus = out->further[0].brackets;
        out->further[0].brackets = (track){0};
    }
    return status;
}

bf_status refuse_cut_record(const text_reader *reader, bf_error *err)
{
    return TEXT_ERROR(reader, err,
                      "the Stockholm record lacks its last line, '//'; if the file was not cut "
                      "short, add it");
}

bf_status parse_stockholm_record(raw_records *out, text_reader *reader, record_end *end,
                                 bf_error *err)
{
    return read_record(&(record_parser){.out = out}, reader, end, err);
}

/* Reads records until one is wanted; with none wanted, reads the first and lists them all. A record
 * without an ID goes by its number. */
static bf_status choose_record(raw_records *out, text_reader *reader, name_list *ids,
                               byte_buffer *other_id, bf_error *err)
{
    const char *wanted = out->options.id;
    while (!out->picked) {
        const bool keep = wanted != NULL || ids->count == 0;
        char number[16];
        snprintf(number, sizeof number, "%d", ids->count + 1);
        while (keep && out->count > 0)
            raw_records_remove_last(out);
        if (keep)
            raw_records_clear_rows(out);
        buffer_cut(other_id, 0);
        record_parser parser = {keep ? out : NULL, wanted, .id = keep ? &out->id : other_id};
        record_end end;
        const bf_status status = read_record(&parser, reader, &end, err);
        if (status != BF_OK || end == RECORD_NONE)
            return status;
        if (end == RECORD_CUT && keep)
            return refuse_cut_record(reader, err);
        const char *id = parser.id->size > 0 ? parser.id->bytes : number;
        name_list_add(ids, id);
        out->picked =
            wanted != NULL && parser.out != NULL && (parser.matches || strcmp(id, wanted) == 0);
    }
    return BF_OK;
}

bf_status parse_stockholm(raw_records *out, text_reader *reader, bf_error *err)
{
    name_list ids = {0};
    byte_buffer other_id = {0};
    out->aligned_format = true;
    if (out->options.id != NULL)
        text_allow_any_size(reader);
    const bf_status status = choose_record(out, reader, &ids, &other_id, err);
    buffer_free(&other_id);
    return raw_records_check_choice(out, &ids, status, err);
}
