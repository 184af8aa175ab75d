/* Two formats with a line of free text above each sequence, and a mark at its end.
 *
 *     PIR (NBRF)       RNAstructure's .seq
 *     >RL;name         ; comments
 *     description      name
 *     GGGAAACCC*       GGGAAACCC1
 */
#include "formats/input/parsers.h"

#include <stdio.h>
#include <string.h>

#include "formats/input/letters.h"
#include "io/words.h"

static bf_status refuse_open_end(const raw_records *out, const raw_record *record, char mark,
                                 bf_error *err)
{
    return error_at(err, out->source, record->line,
                    "the sequence '%s' lacks the '%c' at its end; if the file was not cut short, "
                    "add it",
                    record->name, mark);
}

bool is_pir_header(const char *line)
{
    char type[3] = "";
    int length = 0;
    sscanf(line, "> %2s;%n", type, &length);
    return length > 0 && is_one_of(type, "P1 F1 DL DC RL RC D1 N1 N3 XX");
}

bf_status parse_pir(raw_records *out, text_reader *reader, bf_error *err)
{
    bf_status status = BF_OK;
    raw_record *record = NULL;
    bool described = false;
    for (text_line line; text_advance(reader, &line, &status, err);) {
        const char *text = trim_blanks(line.text);
        const bool reference = text[0] >= 'A' && text[0] <= 'Z' && text[1] == ';';
        if (is_remark(text) || reference)
            continue;
        if (text[0] == '>' || record == NULL) {
            if (record != NULL && !record->starred)
                break;
            described = !is_pir_header(text);
            const char *name = described ? text + 1 : strchr(text, ';') + 1;
            status = raw_records_add(out, skip_blanks(name), line.number, &record, err);
            continue;
        }
        /* The description may be a blank line, or missing. */
        const bool letters = count_columns(text) > 0 && strchr(text, '*') != NULL;
        if (described || letters || is_mostly_bases(text) || consists_of(text, "ACGUT-."))
            status = raw_records_add_typed(out, record, text, line.number, err);
        described = true;
    }
    return status == BF_OK && record != NULL && !record->starred
               ? refuse_open_end(out, record, '*', err)
               : status;
}

bool ends_seq_record(const char *line)
{
    size_t length = strlen(line);
    while (length > 0 && is_blank(line[length - 1]))
        length--;
    return length > 0 && line[length - 1] == '1' && (length == 1 || !is_digit(line[length - 2]));
}

bf_status parse_seq(raw_records *out, text_reader *reader, const char *title, size_t title_line,
                    bf_error *err)
{
    raw_record *record; /* null between records */
    bf_status status = raw_records_add(out, title, title_line, &record, err);
    for (text_line line; text_advance(reader, &line, &status, err);) {
        char *text = trim_blanks(line.text);
        if (record != NULL && text[0] == ';')
            break;
        if (is_remark(text))
            continue;
        if (record == NULL) {
            status =
                raw_records_add(out, is_mostly_bases(text) ? "" : text, line.number, &record, err);
            continue;
        }
        const bool last = ends_seq_record(text);
        text[strlen(text) - last] = '\0';
        status = raw_records_add_typed(out, record, text, line.number, err);
        record = last ? NULL : record;
    }
    return status == BF_OK && record != NULL ? refuse_open_end(out, record, '1', err) : status;
}
