#include "options/scan_request.h"

#include <stdlib.h>

#include "options/command_record.h"
#include "options/model_choices.h"
#include "options/result_choices.h"

bf_status scan_request_read(options_reader reader, int argc, char **argv, scan_request *out,
                            bf_error *err)
{
    *out = (scan_request){.model = DEFAULT_MODEL,
                          .source.takes_genomes = true,
                          .plan = plan_defaults(),
                          .control.checkpoint_seconds = DEFAULT_CHECKPOINT_SECONDS};
    run_plan *plan = &out->plan;
    job_control *control = &out->control;
    plan->until = UNTIL_STRUCTURE;
    plan->max_sweeps = REGION_SWEEPS;
    result_words words = {0};
    const option options[] = {
        {"output", "DIR", "the folder for the results", 'o', true, .text = &control->directory},
        {"reference", "NAME", "give positions in this sequence (the first)",
         .text = &words.reference},
        {"find-only", NULL, "find the regions, and do not sample them", .flag = &out->find_only},
        PROBING_OPTIONS(&out->source),
        MODEL_OPTION(&out->model),
        REPRESENTATIVES_OPTION(&plan->representatives),
        {"max-sweeps", "N",
         "give up on a region's structure settling after this many (" QUOTE(REGION_SWEEPS) ")",
         .whole = &plan->max_sweeps, .low = 1},
        SEED_OPTION(&plan->seed),
        THREADS_OPTION(&control->threads),
        {"max-time", "TIME", "stop sampling in good order after 90s, 10m, 2h, ...",
         .seconds = &control->max_seconds, .low = 0.001},
        {"resume", NULL, "go on in DIR; give the same INPUT and options", .flag = &control->resume},
        {"force", NULL, "replace an earlier result in DIR", .flag = &control->force},
        QUIET_OPTION(&out->quiet),
        {0},
    };
    const command_usage usage = {
        .name = "braidfold scan",
        .operands = "INPUT -o DIR",
        .example = "braidfold scan genomes.fa -o result",
        .about = "Finds the conserved structures in two or more long homologous RNAs or viral "
                 "genomes, and samples each into DIR/regions/N. Then open DIR/report.html.\n"
                 "An alignment is taken as it is; other input is aligned by the program kalign. "
                 "Ctrl-C stops it without loss.",
        .options = options,
        .min_operands = 1,
        .max_operands = 1,
    };
    word_list operands;
    const bf_status status = reader(&usage, argc, argv, &operands, err);
    if (status != BF_OK)
        return status;
    out->input = operands.words[0];
    if (control->resume && control->force)
        return error_set(err, BF_ERR_USAGE, "--resume and --force exclude each other");
    return result_words_apply(&words, &plan->results, err);
}

bf_status scan_request_run(scan_request *self, char **argv, scan_result *out, bf_error *err)
{
    *out = (scan_result){0};
    job_control *control = &self->control;
    model prior;
    input source = {0};
    char *command = NULL;
    bf_status status = model_open(self->model, control->warnings, &prior, err);
    if (status == BF_OK)
        status = source_load(self->input, &self->source, control->threads, control->warnings,
                             &source, err);
    if (status == BF_OK)
        status = command_for_record(argv, &command, err);
    control->command = command;
    control->arguments = argv;
    if (status == BF_OK)
        status = job_scan(&source, &prior, &self->plan, !self->find_only, control, out, err);
    free(command);
    input_free(&source);
    return status;
}
