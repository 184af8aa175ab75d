/* braidfold scan */
#include "cli/commands.h"
#include "cli/job_console.h"
#include "cli/options.h"
#include "options/scan_request.h"

static void print_regions(const region_list *found, const char *directory)
{
    if (found->called == 0)
        fputs(
            "No region has a conserved structure with a q-value of " QUOTE(CALLED_Q) " or less.\n",
            stderr);
    else
        fputs("Region    From      To   q-value  Structure\n", stderr);
    bool all_settled = true;
    for (int k = 0; k < found->called; k++) {
        const region *own = &found->regions[k];
        fprintf(stderr, "%6d %7d %7d %9.2g  %s\n", k + 1, own->from + 1, own->to, own->q_value,
                region_state(own));
        all_settled &= own->has_settled;
    }
    if (!all_settled)
        fputs("To go on, repeat the command with --resume, and if need be a larger --max-sweeps.\n",
              stderr);
    fprintf(stderr, "\nOpen %s. Beside it are regions.tsv and regions.bed.\n",
            path_join(directory, "report.html").text);
}

bf_status command_scan(int argc, char **argv, bf_error *err)
{
    scan_request asked;
    bf_status status = scan_request_read(options_parse, argc, argv, &asked, err);
    if (status != BF_OK)
        return status;
    progress_line line;
    scan_result result;
    job_console_attach(&asked.control, &line, asked.quiet);
    status = scan_request_run(&asked, argv, &result, err);
    job_console_close(&asked.control, NULL, asked.quiet);
    if (status == BF_OK && !asked.quiet)
        print_regions(&result.found, asked.control.directory);
    scan_result_free(&result);
    return status;
}
