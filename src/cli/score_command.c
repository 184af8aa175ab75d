/* braidfold score */
#include <stdio.h>
#include <string.h>

#include "cli/commands.h"
#include "cli/console.h"
#include "cli/options.h"
#include "formats/state_file.h"
#include "formats/trace_file.h"
#include "io/text.h"
#include "options/model_choices.h"
#include "options/source.h"
#include "run/memory_need.h"
#include "store/folder.h"
#include "store/setup.h"

enum { SCORE_COLUMNS = 5 }; /* the first of the trace's */

typedef struct {
    const char *states;
    const char *model;
    const char *run;
    const char *constraints;
    source_options source;
    unsigned fixed;
    int threads;
} request;

static bf_status parse(int argc, char **argv, request *out, bf_error *err)
{
    const option options[] = {
        MODEL_OPTION(&out->model),
        {"run", "DIR", "take the model, constraints and fixed parts of this result folder",
         .text = &out->run},
        {"constraints", "FILE", "the same sequences, with constraints as 'sample' reads them",
         .text = &out->constraints},
        KNOWLEDGE_OPTIONS(&out->source),
        FIX_OPTION(&out->fixed),
        THREADS_OPTION(&out->threads),
        {0},
    };
    const command_usage usage = {
        "braidfold score",
        "STATES.sto",
        "braidfold score result/run-1.sto",
        "Prints the log posterior and its four parts for each Stockholm record, computed from "
        "scratch. A record needs a tree ('#=GF NH'). A run-K.sto in its folder is scored as it "
        "was sampled, as with --run. A state that the model rules out scores -inf.",
        options,
        1,
        1,
    };
    word_list operands;
    const bf_status status = options_parse(&usage, argc, argv, &operands, err);
    out->states = status == BF_OK ? operands.words[0] : NULL;
    return status;
}

/* The result folder that a run-K.sto lies in, or "". */
static path_text folder_of_samples(const char *path)
{
    const char *slash = strrchr(path, '/');
    const char *name = slash != NULL ? slash + 1 : path;
    path_text folder;
    snprintf(folder.text, sizeof folder.text, "%.*s%s", (int)(name - path), path,
             slash != NULL ? "" : ".");
    if (strncmp(name, "run-", 4) != 0 || !folder_has(folder.text, OPTIONS_FILE))
        folder.text[0] = '\0';
    return folder;
}

/* Fills in the sequences and knowledge of `into->stored`, the model, and the fixed parts. */
static bf_status gather(const request *asked, const family *sequences, const state *first,
                        setup *into, bf_error *err)
{
    const path_text beside = folder_of_samples(asked->states);
    const char *run = asked->run != NULL ? asked->run : beside.text;
    const bool from_run = run[0] != '\0';
    input *known = &into->stored;
    bf_status status = from_run ? setup_read(run, into, err) : BF_OK;
    if (status == BF_OK && (asked->model != NULL || !from_run))
        status = model_open(asked->model != NULL ? asked->model : DEFAULT_MODEL, &console_warnings,
                            &into->model, err);
    else if (status == BF_OK)
        model_warn_if_upgraded(&into->model, path_join(run, PRIOR_FILE).text, &console_warnings);
    if (status == BF_OK && asked->constraints != NULL) {
        input_free(known);
        status = source_load(asked->constraints, &(source_options){0}, asked->threads,
                             &console_warnings, known, err);
    } else if (status == BF_OK && !from_run) {
        known->family = *sequences;
        known->family.memory = (pool){0}; /* the reader keeps them */
        status = knowledge_init(&known->knowledge, sequences->count, err);
    }
    /* A folder's screening holds for its samples under any model that screens, or if they need it.
     */
    if (status == BF_OK && (!into->model.screens_input || asked->fixed != 0) &&
        family_equal(&known->family, sequences))
        screening_free(&into->problem.screening);
    const screening stored = into->problem.screening;
    into->problem = (problem){&known->family,
                              &known->knowledge,
                              &into->model,
                              into->plan.fixed | asked->fixed,
                              DEFAULT_REPRESENTATIVES,
                              first,
                              .screening = stored};
    return status == BF_OK ? source_add(&asked->source, &console_warnings, known, err) : status;
}

static bf_status print_scores(const request *asked, problem *task, const family *sequences,
                              const state *at, output *out, bf_error *err)
{
    bf_status status = BF_OK;
    if (task->target == NULL || at->alignment.columns > task->target->max_columns) {
        task->given_columns = at->alignment.columns;
        status = problem_prepare(task, asked->threads, err);
    }
    state_scores scores;
    state room = {0};
    const state *sampled = NULL;
    const embedding *core =
        status == BF_OK ? selection_core_within(&task->selection, sequences) : NULL;
    if (status == BF_OK && core == NULL)
        status = error_at(
            err, text_source(asked->states), 0, "%s",
            family_equal(sequences, task->family)
                ? "a sequence is on the other strand; turn it, as the samples do"
                : "its sequences, or their order, are not those of the folder or of --constraints");
    if (status == BF_OK)
        status = embedding_restrict(core, at, &room, &sampled, err);
    if (status == BF_OK)
        status = target_score(task->target, sampled, &scores, err);
    state_free(&room);
    if (status != BF_OK)
        return status;
    const trace_row row = trace_row_of(0, at, &scores);
    for (int k = 0; k < SCORE_COLUMNS; k++) {
        output_real(out, row.values[k]);
        output_char(out, k + 1 < SCORE_COLUMNS ? '\t' : '\n');
    }
    return output_flush(out, err);
}

static bf_status score_all(const request *asked, state_reader *reader, output *out, bf_error *err)
{
    const state *at = NULL;
    bf_status status = state_reader_next(reader, &at, err);
    if (status != BF_OK)
        return status;
    if (at == NULL)
        return error_at(err, text_source(asked->states), 0, "it holds no Stockholm record");
    setup job = {0};
    status = gather(asked, state_reader_family(reader), at, &job, err);
    if (status == BF_OK && model_needs_precomputed(&job.model))
        status = memory_check_precompute(&job.problem, asked->threads, err);
    for (int k = 0; k < SCORE_COLUMNS && status == BF_OK; k++)
        output_format(out, "%s%c", trace_column_names[k], k + 1 < SCORE_COLUMNS ? '\t' : '\n');
    while (status == BF_OK && at != NULL) {
        status = print_scores(asked, &job.problem, state_reader_family(reader), at, out, err);
        if (status == BF_OK)
            status = state_reader_next(reader, &at, err);
    }
    setup_free(&job);
    return status;
}

bf_status command_score(int argc, char **argv, bf_error *err)
{
    request asked = {0};
    state_reader *reader = NULL;
    bf_status status = parse(argc, argv, &asked, err);
    if (status == BF_OK)
        status = state_reader_open(asked.states, false, &reader, err);
    output *out = output_borrow(stdout, "standard output");
    if (status == BF_OK)
        status = score_all(&asked, reader, out, err);
    output_discard(out);
    state_reader_close(reader);
    return status;
}
