/* braidfold anneal */
#include <stdio.h>

#include "cli/commands.h"
#include "cli/console.h"
#include "cli/options.h"
#include "cli/source_notes.h"
#include "formats/alignment_write.h"
#include "options/model_choices.h"
#include "options/source.h"
#include "run/anneal.h"
#include "store/plan.h"

typedef struct {
    const char *input;
    source_options source;
    const char *model;
    unsigned fixed;
    anneal_options options;
    int representatives;
    bool quiet;
} request;

static bf_status parse(int argc, char **argv, request *out, bf_error *err)
{
    const option options[] = {
        MODEL_OPTION(&out->model),
        SOURCE_OPTIONS(&out->source),
        CURATION_OPTIONS(&out->source),
        FIX_OPTION(&out->fixed),
        REPRESENTATIVES_OPTION(&out->representatives),
        {"runs", "N", "searches to take the best of (" QUOTE(DEFAULT_ANNEAL_RUNS) ")",
         .integer = &out->options.runs, .low = 1, .high = MAX_RUNS},
        {"sweeps", "N", "length of each search (" QUOTE(DEFAULT_ANNEAL_SWEEPS) ")",
         .integer = &out->options.sweeps, .low = 1},
        SEED_OPTION(&out->options.seed),
        THREADS_OPTION(&out->options.threads),
        QUIET_OPTION(&out->quiet),
        {0},
    };
    const command_usage usage = {
        "braidfold anneal",
        "INPUT",
        "braidfold anneal family.fa > best.sto",
        "Searches for the most probable alignment, structure and tree by simulated annealing, and "
        "prints it as Stockholm. It is quicker than 'braidfold sample', but does not say which "
        "parts to believe.",
        options,
        1,
        1,
    };
    word_list operands;
    const bf_status status = options_parse(&usage, argc, argv, &operands, err);
    out->input = status == BF_OK ? operands.words[0] : NULL;
    out->source.need_alignment = (out->fixed & PART_ALIGNMENT) != 0;
    return status;
}

static bf_status print_best(const input *source, const anneal_result *best, bf_error *err)
{
    output *out = output_borrow(stdout, "standard output");
    char comment[128];
    snprintf(comment, sizeof comment, "log posterior %.4f, annealed from temperature %.3f",
             best->scores.posterior, best->start_temperature);
    stockholm_write(out, &(annotated_alignment){
                             .family = &source->family,
                             .alignment = &best->summary.alignment,
                             .id = source->id,
                             .comment = comment,
                             .is_prediction = true,
                             .consensus = &best->summary.consensus,
                             .family_columns = best->summary.family_columns,
                             .row_structures = best->summary.structures,
                             .clades = &best->summary.tree,
                         });
    return output_close(out, err);
}

bf_status command_anneal(int argc, char **argv, bf_error *err)
{
    request asked = {
        .model = DEFAULT_MODEL,
        .representatives = DEFAULT_REPRESENTATIVES,
        .options = {.seed = 1, .runs = DEFAULT_ANNEAL_RUNS, .sweeps = DEFAULT_ANNEAL_SWEEPS},
    };
    model prior;
    input source = {0};
    problem task = {0};
    anneal_result best = {0};
    bf_status status = parse(argc, argv, &asked, err);
    asked.options.warnings = &console_warnings;
    if (status == BF_OK)
        status = model_open(asked.model, &console_warnings, &prior, err);
    if (status == BF_OK)
        status = source_load(asked.input, &asked.source, asked.options.threads, &console_warnings,
                             &source, err);
    if (status == BF_OK)
        status = problem_of_input(&source, &prior, asked.fixed, asked.representatives, &task, err);
    if (status == BF_OK && !asked.quiet)
        source_announce(&source, asked.fixed);
    if (status == BF_OK)
        status = anneal(&task, &asked.options, &best, err);
    if (status == BF_OK)
        status = print_best(&source, &best, err);
    anneal_result_free(&best);
    problem_free(&task);
    input_free(&source);
    return status;
}
