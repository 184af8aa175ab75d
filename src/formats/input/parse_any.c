/* Telling formats apart. Titles and remarks may come first, so lines are read until one decides. */
#include "formats/input/parsers.h"

#include <string.h>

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
    if (line[0] == '>' || (for_structures && (is_structure_line(line) || is_bare_sequence(line) ||
                                              consists_of(line, "ACGUT"))))
        return parse_fasta;
    return NULL;
}

/* Other aligners put their own name in place of "CLUSTAL". */
static bool is_clustal_header(const char *line)
{
    return starts_with(line, "CLUSTAL") || strcasestr(line, "multiple sequence alignment") != NULL;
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

/* Whether the line could be a name and some letters. */
static bool is_named_row(const char *line)
{
    return count_columns(line + strcspn(line, BLANKS)) > 0;
}

/* Clustal's and PHYLIP's headers could be titles, so the line after them decides. */
static bf_status find_format(raw_records *out, text_reader *reader, table_heading *heading,
                             bf_error *err)
{
    bf_status status = BF_OK;
    int titles = 0;
    size_t first_title = 0;
    for (text_line line; titles < MAX_TITLE_LINES && text_advance(reader, &line, &status, err);) {
        const char *text = skip_blanks(line.text);
        if (*text == '\0')
            continue;
        const char *above = buffer_text(&heading->last);
        parser *parse = parser_for(text, out->for_structures);
        int rows;
        int columns;
        if (parse == NULL && is_clustal_header(above) && is_named_row(text) && text[0] != ';')
            parse = parse_clustal;
        if (parse != NULL) {
            text_unread(reader);
            return parse(out, reader, err);
        }
        if (is_first_table_row(text)) {
            text_unread(reader);
            return parse_pair_table(out, reader, heading, err);
        }
        if (!is_remark(text) && is_phylip_header(above, &rows, &columns)) {
            text_unread(reader);
            return parse_phylip(out, reader, rows, columns, err);
        }
        if (is_bare_sequence(text))
            return TEXT_ERROR(reader, err,
                              "a sequence with no name; give FASTA, with a line '>name' above "
                              "each sequence");
        if (!is_remark(text) && titles++ == 0)
            first_title = line.number;
        status = pair_table_note(heading, text, err);
    }
    if (status != BF_OK)
        return status;
    if (titles == 0)
        return error_at(err, out->source, 1, "the file is empty, or holds only comments");
    return error_at(err, out->source, first_title,
                    "the format is not one that can be read; give %s",
                    out->for_structures ? "dot-bracket, WUSS, Stockholm, CT or BPSEQ"
                                        : "FASTA, Stockholm, Clustal, PHYLIP, NEXUS, dot-bracket, "
                                          "CT or BPSEQ");
}

bf_status parse_any_format(raw_records *out, text_reader *reader, bf_error *err)
{
    table_heading heading = {0};
    const bf_status status = find_format(out, reader, &heading, err);
    buffer_free(&heading.last);
    buffer_free(&heading.name);
    return status;
}
