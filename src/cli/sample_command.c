/* braidfold sample */
#include <stdlib.h>

#include "cli/commands.h"
#include "cli/console.h"
#include "cli/job_console.h"
#include "cli/options.h"
#include "cli/source_notes.h"
#include "options/command_record.h"
#include "options/sample_request.h"

static bf_status run(sample_request *asked, const input *source, const model *prior, bf_error *err)
{
    progress_line line;
    job_console_attach(&asked->control, &line, asked->quiet);
    job_result result;
    const bf_status status = job_sample(source, prior, &asked->plan, &asked->control, &result, err);
    job_console_close(&asked->control, status == BF_OK ? &result : NULL, asked->quiet);
    job_result_free(&result);
    return status;
}

bf_status command_sample(int argc, char **argv, bf_error *err)
{
    sample_request asked;
    model prior;
    input source = {0};
    char *command = NULL;
    bf_status status = sample_request_read(options_parse, argc, argv, &asked, err);
    if (status == BF_OK && asked.model != NULL)
        status = model_open(asked.model, &console_warnings, &prior, err);
    if (status == BF_OK && asked.input != NULL)
        status = source_load(asked.input, &asked.source, asked.control.threads, &console_warnings,
                             &source, err);
    if (status == BF_OK && !asked.quiet)
        source_announce(&source, asked.plan.fixed);
    if (status == BF_OK)
        status = command_for_record(argv, &command, err);
    asked.control.command = command;
    asked.control.arguments = argv;
    if (status == BF_OK)
        status = run(&asked, asked.input != NULL ? &source : NULL,
                     asked.model != NULL ? &prior : NULL, err);
    free(command);
    input_free(&source);
    return status;
}
