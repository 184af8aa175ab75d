/* The options that shape a summary, for `sample` and `summarize`. */
#ifndef BF_OPTIONS_RESULT_CHOICES_H
#define BF_OPTIONS_RESULT_CHOICES_H
#include "options/table.h"
#include "store/plan.h"

/* Options that are read as words first. Zeroed, they leave a plan as it is. */
typedef struct {
    const char *exports;
    const char *reference;
    const char *region;
    const char *labels;
    word_list outgroup;
    unsigned decoding;
    unsigned network_weight;
} result_words;

extern const option_choice decoding_choices[];
extern const option_choice network_weight_choices[];

/* Rows of an option table; takes the addresses of a result_plan and a result_words. */
// clang-format off
#define RESULT_OPTIONS(results, words)                                                             \
    {"burn-in", "F", "share of each run's samples to leave out (" QUOTE(DEFAULT_BURN_IN) ")",      \
     .real = &(results)->burn_in, .high = MAX_BURN_IN},                                            \
    GAP_FACTOR_OPTION(&(results)->summary.gap_factor),                                             \
    {"decode", "WAY", "choose the alignment by expected 'accuracy', or from sampled 'columns'",    \
     .bits = &(words)->decoding, .choices = decoding_choices},                                     \
    {"pair-threshold", "P", "report only pairs more probable than this",                           \
     .real = &(results)->summary.pair_threshold, .high = 1},                                       \
    {"split-threshold", "P", "draw splits at least this probable in the network",                  \
     .real = &(results)->summary.split_threshold, .high = 1},                                      \
    {"network-weight", "BY", "size the network's splits by 'length' or 'probability'",             \
     .bits = &(words)->network_weight, .choices = network_weight_choices},                         \
    {"reference", "NAME", "number the figures and helices.tsv by this sequence, not by column",    \
     .text = &(words)->reference},                                                                 \
    {"region", "FROM-TO", "crop the figures to these positions",   \
     .text = &(words)->region},                                                                    \
    {"labels", "FILE", "your names, in lines like 'P1 stem' or '7-9 start'",     \
     .text = &(words)->labels},                                                                    \
    {"outgroup", "NAMES", "root the tree on these sequences, as in a,b",                \
     .list = &(words)->outgroup},                                                                  \
    {"export", "LIST", "also write 'all', or some of " EXPORT_NAMES                                \
     "; add 'full' for each sequence's full structure, not its conserved one",                     \
     .text = &(words)->exports}
// clang-format on

/* Reads the file of labels, which may be a pipe, so call it once. */
bf_status result_words_apply(const result_words *words, result_plan *to, bf_error *err);

#endif
