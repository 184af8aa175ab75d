#include "align/pairwise/match_weights.h"

#include <math.h>
#include <stddef.h>

#include "core/embedded.h"
#include "core/numbers.h"
#include "io/number_block.h"

static const char *const FEATURE_LABELS[MATCH_FEATURES] = {"constant",
                                                           "A",
                                                           "C",
                                                           "G",
                                                           "U",
                                                           "own_opens",
                                                           "own_closes",
                                                           "own_unpaired",
                                                           "opens_short",
                                                           "opens_middle",
                                                           "opens_long",
                                                           "closes_short",
                                                           "closes_middle",
                                                           "closes_long",
                                                           "unpaired",
                                                           "unpaired_A",
                                                           "unpaired_C",
                                                           "unpaired_G",
                                                           "unpaired_U",
                                                           "column_A",
                                                           "column_C",
                                                           "column_G",
                                                           "column_U",
                                                           "conserved_A",
                                                           "conserved_C",
                                                           "conserved_G",
                                                           "conserved_U",
                                                           "matched",
                                                           "in_hairpin",
                                                           "opens_step_before",
                                                           "opens_step_after",
                                                           "closes_step_before",
                                                           "closes_step_after",
                                                           "common_opens",
                                                           "common_closes",
                                                           "GC_nearby"};
static const char *const CONSISTENCY_LABELS[CONSISTENCY_FEATURES] = {
    "direct",         "third_sequence",  "partners_fold",  "partners_possible",
    "partners_stems", "partners_shared", "partners_common"};
static const char *const GAP_LABELS[GAP_TERMS] = {
    "open", "extend", "end_open", "end_extend", "open_in_helix", "end_open_if_flush"};

/* One table of a match_weights, as a block of the file. */
typedef struct {
    const char *name;
    const char *columns;
    const char *const *labels;
    int rows, width;
    bool symmetric; /* the file holds its lower triangle */
    size_t offset;
} weight_table;

static const weight_table TABLES[] = {
    {"features", "columns: the same features as the rows", FEATURE_LABELS, MATCH_FEATURES,
     MATCH_FEATURES, true, offsetof(match_weights, match_features)},
    {"consistency", "columns: the feature, its square root, its fourth root", CONSISTENCY_LABELS,
     CONSISTENCY_FEATURES, CONSISTENCY_POWERS, false,
     offsetof(match_weights, consistency_features)},
    {"gaps", "columns: short gaps, long gaps", GAP_LABELS, GAP_TERMS, GAP_CLASSES, false,
     offsetof(match_weights, gaps)},
};

enum { BLOCK_NAME_SIZE = 48 };

static void name_block(char name[BLOCK_NAME_SIZE], int round, const char *part,
                       const weight_table *table)
{
    snprintf(name, BLOCK_NAME_SIZE, "round_%d_%s_%s", round + 1, part, table->name);
}

static bool read_part(const char *text, int round, const char *part, match_weights *self)
{
    for (const weight_table *table = TABLES; table < TABLES + COUNT_OF(TABLES); table++) {
        char name[BLOCK_NAME_SIZE];
        double values[MATCH_WEIGHTS];
        const int rows = table->rows, width = table->width;
        name_block(name, round, part, table);
        if (!number_block_read(text, name, values,
                               table->symmetric ? rows * (rows + 1) / 2 : rows * width))
            return false;
        double *cells = match_weights_vector(self) + table->offset / sizeof(double);
        const double *next = values;
        for (int k = 0; k < rows; k++) {
            for (int l = 0; l < (table->symmetric ? k + 1 : width); l++, next++) {
                cells[k * width + l] = *next;
                if (table->symmetric)
                    cells[l * width + k] = *next;
            }
        }
    }
    return true;
}

bf_status round_weights_load(round_weights *self, int round, bf_error *err)
{
    const char *text = embedded_text("models/matching.tsv");
    *self = (round_weights){0};
    if (!read_part(text, round, "base", &self->base) ||
        !read_part(text, round, "slope", &self->slope))
        return error_set(err, BF_ERR_INPUT, "the compiled-in matching weights are damaged");
    return BF_OK;
}

static void write_part(output *out, int round, const char *part, const match_weights *self)
{
    for (const weight_table *table = TABLES; table < TABLES + COUNT_OF(TABLES); table++) {
        char name[BLOCK_NAME_SIZE];
        name_block(name, round, part, table);
        output_format(out, "\n@%s\t%s\n", name, table->columns);
        const double *cells = (const double *)self + table->offset / sizeof(double);
        for (int k = 0; k < table->rows; k++) {
            output_text(out, table->labels[k]);
            for (int l = 0; l < (table->symmetric ? k + 1 : table->width); l++)
                output_format(out, "\t%g", rint(cells[k * table->width + l] * 1000) / 1000 + 0.0);
            output_char(out, '\n');
        }
    }
}

void match_weights_write(output *out, const round_weights rounds[MATCH_ROUNDS])
{
    output_text(
        out,
        "# Weights of the pair HMM for each round of matching, in natural logs. Two sequences use\n"
        "# base + slope x (their identity - 0.65) / 0.2. docs/methods.md has the features.\n");
    for (int round = 0; round < MATCH_ROUNDS; round++) {
        write_part(out, round, "base", &rounds[round].base);
        write_part(out, round, "slope", &rounds[round].slope);
    }
}

void round_weights_at(const round_weights *self, double closeness, match_weights *out)
{
    const double *base = (const double *)&self->base, *slope = (const double *)&self->slope;
    for (int k = 0; k < MATCH_WEIGHTS; k++)
        match_weights_vector(out)[k] = base[k] + closeness * slope[k];
}
