/* INPUT, with the options that add to it: for every command that reads a family. */
#ifndef BF_OPTIONS_SOURCE_H
#define BF_OPTIONS_SOURCE_H
#include "formats/input/input.h"
#include "options/table.h"
#include "screen/curation.h"
#include "screen/screening.h"

typedef struct {
    const char *id;
    const char *tree;
    word_list structures;
    word_list profiles[PROBES];
    bool ignore_row_structures, trust_row_structures;
    curation_options curation;

    /* These are set by the command, not by an option. */
    bool need_alignment, takes_genomes;
    input_rows rows; /* if there are any, they are INPUT, and its path only names them */
} source_options;    /* zeroed is the default */

/* Rows of an option table; each macro takes the address of a source_options. */
// clang-format off
#define PROBING_OPTIONS(source)                                                                    \
    {"shape", "NAME=FILE[,SLOPE,INTERCEPT]",                                                       \
     "SHAPE reactivities of one sequence; may be repeated. With a slope and an intercept "         \
     "(kcal/mol) they act as pseudo-energies, not by the fitted likelihood",                       \
     .list = &(source)->profiles[PROBE_SHAPE]},                                                    \
    {"dms", "NAME=FILE[,SLOPE,INTERCEPT]", "the same for DMS, of which A and C are used",          \
     .list = &(source)->profiles[PROBE_DMS]}

#define KNOWLEDGE_OPTIONS(source)                                                                  \
    {"structure", "FILE",                                                                          \
     "a consensus structure for the alignment in INPUT, or known structures of named sequences "   \
     "(dot-bracket, CT, BPSEQ, Stockholm); may be repeated",                                       \
     .list = &(source)->structures},                                                               \
    PROBING_OPTIONS(source)

#define RECORD_OPTIONS(source)                                                                     \
    {"id", "ID", "which alignment to read, if INPUT holds several", .text = &(source)->id},        \
    {"ignore-row-structures", NULL, "do not take '#=GR SS' lines as known structures",    \
     .flag = &(source)->ignore_row_structures},                                                    \
    {"trust-row-structures", NULL, "take them as known even where braidfold predicted them",       \
     .flag = &(source)->trust_row_structures}

#define REPRESENTATIVES_OPTION(count)                                                              \
    {"representatives", "N", "sequences to take in full, or 'all'; the others are aligned to them (" \
     QUOTE(DEFAULT_REPRESENTATIVES) ")", .integer = (count), .low = 2, .high = MAX_SEQUENCES,      \
     .takes_all = true}

#define CURATION_OPTIONS(source)                                                                   \
    {"adjust-direction", NULL,                                                                     \
     "turn the sequences that fit as their reverse complement, and mark their names with _R_",     \
     .flag = &(source)->curation.adjust_direction},                                                \
    {"drop-outliers", NULL, "leave unrelated sequences out of the job and its files",              \
     .flag = &(source)->curation.drop_outliers}

#define SOURCE_OPTIONS(source)                                                                     \
    KNOWLEDGE_OPTIONS(source),                                                                     \
    {"tree", "FILE", "a tree to start from (Newick or NEXUS)", .text = &(source)->tree},           \
    RECORD_OPTIONS(source)
// clang-format on

/* Reads INPUT and the files that the options name. Constraints and anchors are part of INPUT. Free
 * *out with input_free; failure zeroes it. */
bf_status source_load(const char *path, const source_options *options, int threads,
                      const warning_sink *listener, input *out, bf_error *err);

/* Adds --tree, --structure, --shape and --dms to an input that is read already. */
bf_status source_add(const source_options *options, const warning_sink *warnings, input *to,
                     bf_error *err);

#endif
