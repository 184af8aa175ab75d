/* braidfold summarize */
#include <stdlib.h>

#include "cli/commands.h"
#include "cli/job_console.h"
#include "cli/options.h"
#include "options/command_record.h"
#include "options/result_choices.h"

typedef struct {
    word_list folders;
    result_plan results;
    result_words words;
    job_control control;
    bool quiet;
} request;

static bf_status parse(int argc, char **argv, const run_plan *defaults, request *out, bf_error *err)
{
    *out = (request){.results = defaults->results};
    const option options[] = {
        {"output", "DIR", "the folder for the results; may be the one that is read", 'o', true,
         .text = &out->control.directory},
        RESULT_OPTIONS(&out->results, &out->words),
        THREADS_OPTION(&out->control.threads),
        {"force", NULL, "replace an earlier summary in DIR", .flag = &out->control.force},
        QUIET_OPTION(&out->quiet),
        {0},
    };
    const command_usage usage = {
        "braidfold summarize",
        "FOLDER... -o DIR",
        "braidfold summarize result -o result --export all\n"
        "braidfold summarize seed1 seed2 seed3 -o pooled",
        "Judges and summarises the samples in folders that 'braidfold sample' wrote or is still "
        "writing. Several folders are pooled; they must have the same sequences and model, and "
        "different seeds. Options that are left out are as the first folder was sampled with.",
        options,
        1,
        MAX_WORDS,
    };
    return options_parse(&usage, argc, argv, &out->folders, err);
}

bf_status command_summarize(int argc, char **argv, bf_error *err)
{
    request asked;
    run_plan plan = plan_defaults();
    char *command = NULL;
    bf_status status = parse(argc, argv, &plan, &asked, err);
    if (status == BF_OK)
        status = setup_read_plan(asked.folders.words[0], &plan, err);
    if (status == BF_OK)
        status = parse(argc, argv, &plan, &asked, err);
    if (status == BF_OK)
        status = result_words_apply(&asked.words, &asked.results, err);
    if (status == BF_OK)
        status = command_for_record(argv, &command, err);
    if (status != BF_OK)
        return status;

    asked.control.command = command;
    asked.control.arguments = argv;
    progress_line line;
    asked.control.checkpoint_seconds = DEFAULT_CHECKPOINT_SECONDS;
    job_console_attach(&asked.control, &line, asked.quiet);
    job_result result;
    status = job_summarize(asked.folders.words, asked.folders.count, &asked.results, &asked.control,
                           &result, err);
    job_console_close(&asked.control, status == BF_OK ? &result : NULL, asked.quiet);
    job_result_free(&result);
    free(command);
    return status;
}
