/* GCG's MSF. Lines "Name: NAME Len: LENGTH ..." come above "//", and blocks of rows below it. */
#include "formats/input/parsers.h"

#include <stdio.h>
#include <string.h>

#include "io/utf8.h"
#include "io/words.h"

bool is_msf_header(const char *line)
{
    return strstr(line, "MSF:") != NULL && (strstr(line, "Type:") || strstr(line, "Check:"));
}

static bf_status read_names(raw_records *out, text_reader *reader, bf_error *err)
{
    bf_status status = BF_OK;
    for (text_line line; text_advance(reader, &line, &status, err);) {
        char *rest = trim_blanks(line.text);
        if (starts_with(rest, "//"))
            return BF_OK;
        if (!starts_with(rest, "Name:"))
            continue;
        rest += strlen("Name:");
        raw_record *record;
        status = raw_records_add(out, cut_word(&rest), line.number, &record, err);
        char length[16];
        const char *label = strstr(rest, "Len:");
        if (status == BF_OK && label != NULL && sscanf(label, "Len: %15s", length) == 1)
            word_to_count(length, &record->stated_length);
    }
    return status != BF_OK
               ? status
               : TEXT_ERROR(reader, err, "MSF needs a line '//' between its names and its rows");
}

static bf_status read_rows(raw_records *out, text_reader *reader, bf_error *err)
{
    const int named = out->count;
    bf_status status = BF_OK;
    for (text_line line; text_advance(reader, &line, &status, err);) {
        char *rest = trim_blanks(line.text);
        if (*rest == '\0' || *rest == '!' || consists_of(rest, "/" DIGITS BLANKS))
            continue;
        const char *name = cut_word(&rest);
        raw_record *record;
        status = raw_records_find(out, name, 0, line.number, &record, err);
        if (status == BF_OK && out->count == named)
            status = raw_records_add_letters(out, record, rest, line.number, err);
        else if (status == BF_OK && is_remark(name))
            raw_records_remove_last(out);
        else if (status == BF_OK)
            status = TEXT_ERROR(reader, err, "'%.*s' is not among the names above '//'; add it",
                                EXCERPT(name));
    }
    return status;
}

/* Writers differ on whether a length counts gaps, and may leave out those at a row's end. */
static bf_status finish_rows(raw_records *out, bf_error *err)
{
    size_t width = 0;
    for (int s = 0; s < out->count; s++)
        width = out->records[s].row.size > width ? out->records[s].row.size : width;
    if (!raw_records_can_pad(out, width))
        width = 0;
    bf_status status = BF_OK;
    for (int s = 0; s < out->count && status == BF_OK; s++) {
        raw_record *record = &out->records[s];
        const int stated = record->stated_length;
        if (stated > 0 && (stated < record->residues || stated > (int)record->row.size))
            return error_at(err, out->source, record->line,
                            "'%s' has %zu columns, but its Len is %d; if the file was not cut "
                            "short, correct that",
                            record->name, record->row.size, stated);
        while (record->row.size < width && status == BF_OK)
            status = buffer_add(&record->row, "-", 1, err);
    }
    return status;
}

bf_status parse_msf(raw_records *out, text_reader *reader, bf_error *err)
{
    out->aligned_format = true;
    bf_status status = read_names(out, reader, err);
    if (status == BF_OK)
        status = read_rows(out, reader, err);
    return status == BF_OK ? finish_rows(out, err) : status;
}
