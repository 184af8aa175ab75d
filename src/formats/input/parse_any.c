/* Telling formats apart. Titles and remarks may come first, so lines are read until one decides. */
#include "formats/input/parsers.h"

#include <fnmatch.h>
#include <stdio.h>
#include <string.h>

#include "core/numbers.h"
#include "formats/input/constraints.h"
#include "formats/input/letters.h"
#include "io/words.h"

enum { MAX_TITLE_LINES = 1000, SHORTEST_BARE_SEQUENCE = 10 };

typedef bf_status parser(raw_records *out, text_reader *reader, bf_error *err);

#define BLAST_ADVICE                                                                               \
    "a BLAST report, not sequences; download the hits as 'FASTA (aligned sequences)', or cut "     \
    "them out with 'blastdbcmd -entry SUBJECT -range FROM-TO -strand STRAND'"

/* The start of a row of BLAST's table, between tabs or commas: query, subject, percent identity,
 * and then counts. */
#define BLAST_ROW "*[\t,]*[\t,][0-9]*.[0-9]*[\t,][0-9]*[\t,][0-9]*[\t,][0-9]*[\t,][0-9]*[\t,][0-9]*"

/* Formats that users bring and that are not read. Each is refused by name, with what to do. */
static const struct {
    const char *what;
    const char *lines[16]; /* shell patterns that each give the format away, then null */
} foreign[] = {
    {BLAST_ADVICE,
     {"BLAST[NPX] [0-9].[0-9]*.[0-9]*[0-9+]", "Query= *", "Query #[0-9]*: *", "Length=[0-9]*",
      "Sequence ID: *Length: *", "# Fields: [qs]u[eb]*", BLAST_ROW, "*<Blast[OX]*",
      "*\"BlastOutput2\"*", "Blast4-archive ::=*", "Seq-annot ::=*"}},
    {"a report of Infernal or HMMER, not sequences; save the hits with 'cmsearch -A' or 'nhmmer "
     "-A'",
     {"Query: *[[][CLM]*=[0-9]*]", "#target name *", "# target name *", "#idx target name *"}},
    {"a model of Infernal or HMMER; give the alignment that it was built from",
     {"INFERNAL1/*", "HMMER3/*"}},
    {"FASTQ or SAM, which hold reads; give homologous RNAs as FASTA", {"@*"}},
    {"GFF or BED, which hold positions; cut out the sequences with 'bedtools getfasta -s'",
     {"*\t[0-9]*\t[0-9]*\t*\t[+-]", "*\t[0-9]*\t[0-9]*\t*\t[+-]\t*"}},
    {"MEGA's own format; export the alignment as FASTA", {"#[Mm][Ee][Gg][Aa]"}},
    {"RDAT, which holds reactivities; give it to --shape", {"RDAT_VERSION*"}},
    {"a 3D structure; give its sequence as FASTA, or its pairs as BPSEQ",
     {"ATOM  *", "_atom_site.*"}},
    {"a Newick tree; give it to --tree", {"(*,*)*;"}},
    {"a web page; download the data themselves, as FASTA", {"<!DOCTYPE [Hh][Tt]*", "<html*"}},
    {"RNAML; export it as dot-bracket, CT or BPSEQ", {"*<rnaml*"}},
};

bf_status refuse_foreign_line(const text_reader *reader, const char *line, bf_status otherwise,
                              bf_error *err)
{
    char start[400]; /* so that matching stays quick */
    snprintf(start, sizeof start, "%s", line);
    for (int k = 0; k < COUNT_OF(foreign); k++)
        for (const char *const *pattern = foreign[k].lines; *pattern != NULL; pattern++)
            if (fnmatch(*pattern, start, 0) == 0)
                return TEXT_ERROR(reader, err, "this is %s", foreign[k].what);
    return otherwise;
}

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
    char first[16], second[16];
    int length = 0;
    sscanf(line, "%15s %15s %n", first, second, &length);
    return length > 0 && word_to_count(first, rows) && word_to_count(second, columns) &&
           (line[length] == '\0' || consists_of(line + length, "ISis" BLANKS));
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
        text_unread(reader); /* each parser starts at this line */
        if (parse != NULL)
            return parse(out, reader, err);
        if (starts_pair_table(text))
            return parse_pair_table(out, reader, heading, err);
        if (!is_remark(text) && is_phylip_header(above, &rows, &columns))
            return parse_phylip(out, reader, rows, columns, err);
        if (refuse_foreign_line(reader, text, BF_OK, err) != BF_OK)
            return BF_ERR_INPUT;
        if (seq_title > 0 && starts_seq(text, after_comment))
            return parse_seq(out, reader, trim_blanks(heading->last.bytes), seq_title, err);
        text_next(reader, &line, err); /* none did, so it is passed */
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
    if (!out->for_structures && strchr(buffer_text(&heading->last), '\t') != NULL)
        return error_at(err, out->source, first_title,
                        "this is a table, and FASTA is needed. It may be " BLAST_ADVICE);
    return error_at(err, out->source, first_title,
                    "the format is not one that can be read; give %s",
                    out->for_structures ? "dot-bracket, WUSS, Stockholm, CT or BPSEQ"
                                        : "FASTA, A3M, Stockholm, Clustal, PHYLIP, NEXUS, GenBank, "
                                          "EMBL, MAF, MSF, PIR, .seq, dot-bracket, CT or BPSEQ");
}

bf_status parse_any_format(raw_records *out, const char *path, const char *text, bf_error *err)
{
    table_heading heading = {0};
    out->as_typed = true;
    text_reader *reader;
    bf_status status = path != NULL ? text_open(path, &reader, err)
                                    : text_open_string(text, out->source, &reader, err);
    if (status == BF_OK)
        status = find_format(out, reader, &heading, err);
    text_close(reader);
    if (status == BF_OK)
        status = raw_records_settle(out, err);
    for (track_kind kind = 0; kind < TRACKS && status == BF_OK; kind++)
        if (out->shared[kind].text.size > 0)
            status = constraints_share(out, kind, &out->shared[kind], err);
    if (status == BF_OK && !out->for_structures)
        status = raw_records_drop_repeats(out, err);
    buffer_free(&heading.last);
    buffer_free(&heading.counted);
    buffer_free(&heading.name);
    return status;
}
