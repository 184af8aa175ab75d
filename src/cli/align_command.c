/* braidfold align: an alignment and structures without sampling. */
#include "cli/commands.h"
#include "cli/console.h"
#include "cli/options.h"
#include "cli/source_notes.h"
#include "options/align_request.h"
#include "run/job_align.h"
#include "summary/stockholm.h"

static bf_status print_answer(const summary *answer, const char *id, bf_error *err)
{
    output *out = output_borrow(stdout, "standard output");
    summary_write_stockholm(out, answer, id);
    return output_close(out, err);
}

bf_status command_align(int argc, char **argv, bf_error *err)
{
    align_request asked;
    input source = {0};
    align_result result = {0};
    bf_status status = align_request_read(options_parse, argc, argv, &asked, err);
    if (status == BF_OK)
        status =
            source_load(asked.input, &asked.source, asked.threads, &console_warnings, &source, err);
    if (status == BF_OK && !asked.quiet)
        source_announce(&source, 0);
    if (status == BF_OK)
        status = job_align(&source, asked.gap_factor, asked.representatives, asked.threads,
                           &console_warnings, &result, err);
    if (status == BF_OK)
        status = print_answer(&result.summary, source.id, err);
    align_result_free(&result);
    input_free(&source);
    return status;
}
