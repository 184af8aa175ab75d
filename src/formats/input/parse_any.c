/* Telling formats apart. Titles and remarks may come first, so lines are read until one decides. */
#include "formats/input/parsers.h"

#include <string.h>

#include "formats/input/constraints.h"
#include "formats/input/letters.h"
#include "io/words.h"

enum { MAX_TITLE_LINES = 1000, SHORTEST_BARE_SEQUENCE = 10 };

typedef bf_status parser(raw_records *out, text_reader *reader, bf_error *err);

static bool is_bare_sequence(const char *line)
{
    return consists_of(line, "ACGUTNacgutn-_." BLANKS DIGITS) && strpbrk(line, "ACGUTacgut") &&
           count_columns(line) >= SHORTEST_BARE_SEQUENCE;
}

static parser *parser_for(const char *line, bool for_structures)
{
    if (is_stockholm_header(line) || starts_with(line, "#=GF ") || starts_with(line, "#=GC "))
        return parse_stockholm;
    if (starts_with(line, "#NEXUS"))
        return parse_nexus;
    if (is_pir_header(line))
        return parse_pir;
    if (line[0] == '>' || (for_structures && (is_structure_line(line) || is_bare_sequence(line) ||
                                              consists_of(line, "ACGUT"))))
        return parse_fasta;
    if (is_flat_file_header(line))
        return parse_flat_file;
    if (is_maf_line(line))
        return parse_maf;
    return !is_remark(line) && is_msf_header(line) ? parse_msf : NULL;
}

/* Other aligners put their own name in place of "CLUSTAL". The less a header says, the more the
 * line after it must look like a row. */
static bool starts_clustal(const char *above, const char *line)
{
    const char *letters = line + strcspn(line, BLANKS);
    const bool annotation = constraints_led_track(line) != TRACKS;
    if (starts_with(above, "CLUSTAL") || strcasestr(above, "multiple sequence alignment") != NULL)
        return line[0] != ';' &&
               (annotation || count_columns(letters) > 0 || is_mostly_bases(letters));
    return (strcasestr(above, "clustal") != NULL || strcasestr(above, "align") != NULL) &&
           (annotation ||
            (!is_remark(line) && (is_bare_sequence(letters) || is_mostly_bases(letters) ||
                                  consists_of(letters, "-" BLANKS))));
}

static bool starts_seq(const char *line, bool after_comment)
{
    if (is_remark(line))
        return false;
    const bool ends = ends_seq_record(line);
    return is_mostly_bases(line) ? after_comment || ends
                                 : after_comment && consists_of(line, "ACGUTNacgutn1" BLANKS);
}

static bool is_phylip_header(const char *line, int *rows, int *columns)
{
    char copy[40];
    char *rest = copy;
    if (strlen(line) >= sizeof copy)
        return false;
    memcpy(copy, line, strlen(line) + 1);
    return word_to_count(cut_word(&rest), rows) && word_to_count(cut_word(&rest), columns) &&
           (*rest == '\0' || consists_of(rest, "ISis" BLANKS));
}

/* Clustal's and PHYLIP's headers could be titles, so the line after them decides. */
static bf_status find_format(raw_records *out, text_reader *reader, table_heading *heading,
                             bf_error *err)
{
    bf_status status = BF_OK;
    int titles = 0;
    size_t first_title = 0, seq_title = 0;
    bool after_comment = false; /* the last title came after a line that starts with ';' */
    char before = '\0';
    for (text_line line; titles < MAX_TITLE_LINES && text_advance(reader, &line, &status, err);) {
        const char *text = skip_blanks(line.text);
        if (*text == '\0')
            continue;
        const char *above = buffer_text(&heading->last);
        parser *parse = parser_for(text, out->for_structures);
        int rows;
        int columns;
        if (parse == NULL && starts_clustal(above, text))
            parse = parse_clustal;
        if (parse != NULL) {
            text_unread(reader);
            return parse(out, reader, err);
        }
        if (refuse_foreign_line(reader, text, BF_OK, err) != BF_OK)
            return BF_ERR_INPUT;
        if (is_first_table_row(text)) {
            text_unread(reader);
            return parse_pair_table(out, reader, heading, err);
        }
        if (!is_remark(text) && is_phylip_header(above, &rows, &columns)) {
            text_unread(reader);
            return parse_phylip(out, reader, rows, columns, err);
        }
        if (seq_title > 0 && starts_seq(text, after_comment)) {
            text_unread(reader);
            return parse_seq(out, reader, trim_blanks(heading->last.bytes), seq_title, err);
        }
        if (is_bare_sequence(text))
            return TEXT_ERROR(reader, err,
                              "a sequence with no name; give FASTA, with a line '>name' above "
                              "each sequence");
        if (!is_remark(text) && titles++ == 0)
            first_title = line.number;
        if (!is_remark(text)) {
            seq_title = out->for_structures ? 0 : line.number;
            after_comment = before == ';';
        }
        before = text[0];
        status = pair_table_note(heading, text, err);
    }
    if (status != BF_OK)
        return status;
    if (titles == 0)
        return error_at(err, out->source, 1, "the file is empty, or holds only comments");
    return error_at(err, out->source, first_title,
                    "the format is not one that can be read; give %s",
                    out->for_structures ? "dot-bracket, WUSS, Stockholm, CT or BPSEQ"
                                        : "FASTA, A3M, Stockholm, Clustal, PHYLIP, NEXUS, GenBank, "
                                          "EMBL, MAF, MSF, PIR, .seq, dot-bracket, CT or BPSEQ");
}

bf_status parse_any_format(raw_records *out, text_reader *reader, bf_error *err)
{
    table_heading heading = {0};
    out->as_typed = true;
    bf_status status = find_format(out, reader, &heading, err);
    if (status == BF_OK)
        status = raw_records_settle(out, err);
    for (track_kind kind = 0; kind < TRACKS && status == BF_OK; kind++)
        if (out->shared[kind].text.size > 0)
            status = constraints_share(out, kind, &out->shared[kind], err);
    buffer_free(&heading.last);
    buffer_free(&heading.name);
    return status;
}
