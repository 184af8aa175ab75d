/* UCSC's multiple alignment format. A line "a" starts a block, whose rows are
 * "s source start size strand source_size letters". Blocks go by their numbers, from 1. */
#include "formats/input/parsers.h"

#include <stdio.h>
#include <string.h>

#include "io/utf8.h"
#include "io/words.h"

enum { KIND, SOURCE, START, SIZE, STRAND, SOURCE_SIZE, ROW, FIELDS };

bool is_maf_line(const char *line)
{
    int length = 0;
    if (line[0] == 's' && is_blank(line[1]))
        sscanf(line, "s %*s %*[0-9] %*[0-9] %*1[+-] %*[0-9] %n", &length);
    return length > 0 || starts_with(line, "##maf");
}

static bf_status take_row(raw_records *out, char *rest, size_t line, bf_error *err)
{
    int size;
    const bool is_row = is_maf_line(rest);
    const char *fields[FIELDS];
    for (int k = 0; k < ROW; k++)
        fields[k] = cut_word(&rest);
    if (!is_row || !word_to_count(fields[SIZE], &size))
        return error_at(err, out->source, line,
                        "a MAF row is 's', a name, a start, a size, a strand, a total and letters");
    /* The start tells apart two stretches of one source. */
    char header[2 * MAX_NAME_BYTES];
    snprintf(header, sizeof header, "%.*s %.20s",
             clipped_length(fields[SOURCE], MAX_NAME_BYTES + 4), fields[SOURCE], fields[START]);
    raw_record *record;
    bf_status status = raw_records_add(out, header, line, &record, err);
    if (status == BF_OK)
        status = raw_records_add_letters(out, record, rest, line, err);
    if (status == BF_OK && record->residues != size)
        return error_at(err, out->source, line,
                        "'%s' has %d residues, but its size is given as %d; correct one of them",
                        record->name, record->residues, size);
    return status;
}

bf_status parse_maf(raw_records *out, text_reader *reader, bf_error *err)
{
    const char *wanted = out->options.id;
    name_list blocks = {0};
    bool in_block = false, keep = false;
    bf_status status = BF_OK;
    out->aligned_format = true;
    if (wanted != NULL)
        text_allow_any_size(reader);
    for (text_line line; text_advance(reader, &line, &status, err);) {
        char *text = trim_blanks(line.text);
        if (is_remark(text) || starts_with(text, "track"))
            continue;
        if (strcspn(text, BLANKS) != 1 || strchr("asieq", text[0]) == NULL) {
            status =
                TEXT_ERROR(reader, err, "a MAF line starts with a, s, i, e or q, and not as '%.*s'",
                           EXCERPT(text));
            break;
        }
        in_block &= text[0] != 'a';
        if (!in_block && out->picked)
            break;
        if (text[0] != 's')
            continue;
        if (!in_block) {
            char number[16];
            snprintf(number, sizeof number, "%d", blocks.count + 1);
            name_list_add(&blocks, number);
            out->picked = wanted != NULL && strcmp(wanted, number) == 0;
            keep = wanted != NULL ? out->picked : blocks.count == 1;
            in_block = true;
        }
        if (keep)
            status = take_row(out, text, line.number, err);
    }
    return raw_records_check_choice(out, &blocks, status, err);
}
