/* Formats that users bring and that we do not read. Each is refused by name, with what to do. */
#include "formats/input/parsers.h"

#include <fnmatch.h>
#include <stdio.h>

#include "core/numbers.h"

/* The start of a row of BLAST's table, between tabs or commas: query, subject, percent identity,
 * and then counts. */
#define BLAST_ROW "*[\t,]*[\t,][0-9]*.[0-9]*[\t,][0-9]*[\t,][0-9]*[\t,][0-9]*[\t,][0-9]*[\t,][0-9]*"

static const struct {
    const char *what;
    const char *lines[10]; /* shell patterns, any one of which gives the format away */
} formats[] = {
    {"a BLAST report, not sequences; download the hits as 'FASTA (aligned sequences)', or cut them "
     "out with 'blastdbcmd -entry SUBJECT -range FROM-TO -strand STRAND'",
     {"BLAST[NPX] [0-9].[0-9]*.[0-9]*[0-9+]", "Query= *", "Query #[0-9]*: *", "Length=[0-9]*",
      "Sequence ID: *Length: *", "# Fields: *", BLAST_ROW, "*<Blast[OX]*", "*\"BlastOutput2\"*"}},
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
    for (int k = 0; k < COUNT_OF(formats); k++)
        for (const char *const *pattern = formats[k].lines; *pattern != NULL; pattern++)
            if (fnmatch(*pattern, start, 0) == 0)
                return TEXT_ERROR(reader, err, "this is %s", formats[k].what);
    return otherwise;
}
