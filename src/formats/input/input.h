/* A user's INPUT, in any of the formats that we read; they are told apart by content. */
#ifndef BF_FORMATS_INPUT_INPUT_H
#define BF_FORMATS_INPUT_INPUT_H
#include <stdbool.h>

#include "core/knowledge.h"
#include "core/state.h"

enum { MAX_COLUMNS = 100000, MAX_NAME_BYTES = 1000 };

typedef struct {
    const char *id; /* picks one of several Stockholm records or MAF blocks; may be null */
    bool ignore_row_structures; /* "#=GR name SS" lines are not taken as knowledge */
    bool trust_row_structures;  /* even braidfold's own predictions are taken as knowledge */
    bool need_alignment;        /* refuse rows of unequal width */
    /* Allows MAX_GENOME_LENGTH. The cells of the alignment then tell only residues from gaps. */
    bool takes_genomes;
    const warning_sink *warnings;
} input_options; /* zeroed is the default */

typedef struct {
    family family;
    knowledge knowledge; /* one entry a sequence, even if nothing is known */

    /* The parts of `state` that are filled in; the others are zeroed. PART_ALIGNMENT: the rows
     * have one width, with gaps or without. PART_STRUCTURE: a consensus structure over those
     * columns, with pages as by pages_largest_first. PART_TOPOLOGY: a tree. PART_LENGTHS: the
     * tree came with all its lengths. The capacities are just the number of columns. */
    int given;
    state state;

    bool gapped;             /* the alignment has gaps, or came in a format for alignments */
    char *id;                /* "#=GF ID", or null */
    bool has_predictions;    /* structures in the file were braidfold's own, and were left aside */
    bool trusts_predictions; /* as the options said; it holds for input_read_structure too */
    char *warnings;          /* optional, for the report: a line for each that the reading gave */

    /* All-gap columns are dropped: each of the file's columns has its new index here, or GAP. */
    int file_columns;
    int *column_of;
} input;

/* Null options are the defaults. Failure zeroes *out. */
bf_status input_read(const char *path, const input_options *options, input *out, bf_error *err);

/* The same from a string; `source` names it in errors. */
bf_status input_parse(const char *text, const char *source, const input_options *options,
                      input *out, bf_error *err);

typedef struct {
    int count;
    const char *const *names;
    const char *const *letters; /* as in FASTA, with or without gaps */
} input_rows;

/* The same from sequences in memory. Errors give a sequence's number, from 1, as its line. */
bf_status input_of_rows(const input_rows *rows, const char *source, const input_options *options,
                        input *out, bf_error *err);
void input_free(input *self);

/* --tree: the first tree of a Newick or NEXUS file replaces any that the input had. */
bf_status input_read_tree(input *self, const char *path, const warning_sink *warnings,
                          bf_error *err);

/* --structure: either one consensus structure for the input's alignment, which sets
 * PART_STRUCTURE, or structures of named sequences (dot-bracket, CT, BPSEQ, Stockholm), which
 * become knowledge. May be called for several files. */
bf_status input_read_structure(input *self, const char *path, const warning_sink *warnings,
                               bf_error *err);

#endif
