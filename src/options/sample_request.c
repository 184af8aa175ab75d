#include "options/sample_request.h"

#include "options/model_choices.h"
#include "options/result_choices.h"
#include "store/folder.h"

static const option_choice until_choices[] = {{"structure", UNTIL_STRUCTURE},
                                              {"alignment", UNTIL_ALIGNMENT},
                                              {"tree", UNTIL_TREE},
                                              {"traces", UNTIL_TRACES},
                                              {"all", UNTIL_ALL},
                                              {0}};

/* Options that are not given keep their values in `defaults`. */
static bf_status parse(options_reader reader, int argc, char **argv, const run_plan *defaults,
                       sample_request *out, result_words *words, bf_error *err)
{
    *out = (sample_request){.plan = *defaults,
                            .control.checkpoint_seconds = DEFAULT_CHECKPOINT_SECONDS};
    run_plan *plan = &out->plan;
    job_control *control = &out->control;
    *words = (result_words){0};
    unsigned fixed = 0;
    unsigned until = 0;
    bool counted = false;
    bool budgeted = false;
    const option options[] = {
        {"output", "DIR", "the folder for the results", 'o', true, .text = &control->directory},
        MODEL_OPTION(&out->model),
        SOURCE_OPTIONS(&out->source),
        CURATION_OPTIONS(&out->source),
        FIX_OPTION(&fixed),
        REPRESENTATIVES_OPTION(&plan->representatives),
        {"until", "PARTS", "stop once some of structure,alignment,tree,traces have settled (all)",
         .bits = &until, .choices = until_choices},
        {"max-sweeps", "N",
         "give up on settling after this many (about " QUOTE(
             DEFAULT_BUDGET_MINUTES) " CPU minutes' worth)",
         .whole = &plan->max_sweeps, .low = 1, .given = &budgeted},
        {"samples", "N", "write exactly N samples a run, settled or not", .integer = &plan->samples,
         .low = 1, .high = MAX_SAMPLES, .given = &counted},
        {"thin", "N", "sweeps between samples (" QUOTE(DEFAULT_THIN) ")", .integer = &plan->thin,
         .low = 1, .high = MAX_THIN},
        {"runs", "N", "independent runs (" QUOTE(DEFAULT_RUNS) ")", .integer = &plan->runs,
         .low = 1, .high = MAX_RUNS},
        {"chains", "N", "tempered chains in each run (the model's)", .integer = &plan->chains,
         .low = 1, .high = MAX_CHAINS},
        SEED_OPTION(&plan->seed),
        THREADS_OPTION(&control->threads),
        {"max-time", "TIME", "stop in good order after 90s, 10m, 2h, ...",
         .seconds = &control->max_seconds, .low = 0.001},
        {"checkpoint-every", "TIME", "how often to save (" QUOTE(DEFAULT_CHECKPOINT_SECONDS) "s)",
         .seconds = &control->checkpoint_seconds},
        {"resume", NULL, "go on from DIR's checkpoint, with its options", .flag = &control->resume},
        {"force", NULL, "replace an earlier result in DIR", .flag = &control->force},
        RESULT_OPTIONS(&plan->results, words),
        QUIET_OPTION(&out->quiet),
        {0},
    };
    const command_usage usage = {
        "braidfold sample",
        "INPUT -o DIR",
        "braidfold sample family.fa -o result\n"
        "braidfold sample family.fa -o quick --until structure\n"
        "braidfold sample --resume -o quick --until all",
        "Samples the common structure, alignment and tree of the RNAs in INPUT (FASTA, Stockholm, "
        "Clustal and others; - is standard input) until independent runs agree. Then open "
        "DIR/report.html. Ctrl-C stops it without loss.",
        options,
        0,
        1,
    };
    word_list operands;
    const bf_status status = reader(&usage, argc, argv, &operands, err);
    if (status != BF_OK)
        return status;
    out->input = operands.count > 0 ? operands.words[0] : NULL;
    if (counted && (budgeted || until != 0))
        return error_set(err, BF_ERR_USAGE, "--samples and --%s exclude each other",
                         budgeted ? "max-sweeps" : "until");
    if (control->resume && control->force)
        return error_set(err, BF_ERR_USAGE, "--resume and --force exclude each other");
    if (budgeted || until != 0)
        plan->samples = 0;
    if (until != 0)
        plan->until = until;
    if (fixed != 0)
        plan->fixed = fixed;
    out->source.need_alignment = (plan->fixed & PART_ALIGNMENT) != 0;
    return BF_OK;
}

static bf_status check_input_named(const sample_request *asked, bf_error *err)
{
    const source_options *source = &asked->source;
    const bool adds_to_input =
        source->tree != NULL || source->id != NULL || source->structures.count > 0 ||
        source->profiles[PROBE_SHAPE].count > 0 || source->profiles[PROBE_DMS].count > 0 ||
        source->ignore_row_structures || source->trust_row_structures ||
        source->curation.adjust_direction || source->curation.drop_outliers;
    if (asked->input == NULL && (!asked->control.resume || adds_to_input))
        return error_set(err, BF_ERR_USAGE,
                         "INPUT is missing; the form is 'braidfold sample INPUT -o DIR'");
    return BF_OK;
}

bf_status sample_request_read(options_reader reader, int argc, char **argv, sample_request *out,
                              bf_error *err)
{
    const run_plan defaults = plan_defaults();
    result_words words;
    bf_status status = parse(reader, argc, argv, &defaults, out, &words, err);
    if (status == BF_OK)
        status = check_input_named(out, err);
    if (status != BF_OK)
        return status;
    if (out->control.resume && folder_has(out->control.directory, CHECKPOINT_FILE)) {
        run_plan stored;
        status = setup_read_plan(out->control.directory, &stored, err);
        if (status == BF_OK)
            status = parse(reader, argc, argv, &stored, out, &words, err);
    } else if (out->model == NULL) {
        out->model = DEFAULT_MODEL;
    }
    return status == BF_OK ? result_words_apply(&words, &out->plan.results, err) : status;
}
