#include "cli/job_console.h"

#include <inttypes.h>
#include <unistd.h>

#include "cli/console.h"
#include "cli/help.h"
#include "cli/interrupt.h"
#include "formats/brackets.h"
#include "screen/findings.h"
#include "store/folder.h"

#define CLEAR_LINE "\r\033[K"

enum { SHOWN_WIDTH = 78, MOST_SHOWN_COLUMNS = 6 * SHOWN_WIDTH };

static void print_time_left(const job_progress *now)
{
    const char *bound = now->may_settle ? "at most" : "about";
    if (now->seconds_left < 100)
        fprintf(stderr, "; %s %.0f s left", bound, now->seconds_left);
    else if (now->seconds_left < 100 * 60)
        fprintf(stderr, "; %s %.0f min left", bound, now->seconds_left / 60);
    else
        fprintf(stderr, "; %s %.1f h left", bound, now->seconds_left / 3600);
}

static void watch_signals(void *context, const job_progress *now)
{
    (void)context;
    if (now->phase == PHASE_TUNING || now->phase == PHASE_SAMPLING)
        interrupt_watch();
}

static void show_progress(void *context, const job_progress *now)
{
    static const char *const phases[] = {
        [PHASE_PREPARING] = "Folding and comparing the sequences",
        [PHASE_TUNING] = "Tuning",
        [PHASE_SAMPLING] = "Sampling",
        [PHASE_SUMMARISING] = "Summarising",
    };
    watch_signals(context, now);
    fprintf(stderr, CLEAR_LINE "%s", phases[now->phase]);
    if (now->phase == PHASE_SAMPLING)
        fprintf(stderr, ": sweep %" PRIu64 " of %s%" PRIu64, now->sweeps,
                now->may_settle ? "up to " : "", now->max_sweeps);
    if (now->seconds_left >= 0)
        print_time_left(now);
}

static void warn_over_progress(void *context, const char *message)
{
    fputs(CLEAR_LINE, stderr);
    console_warnings.emit(context, message);
}

void job_console_attach(job_control *control, bool quiet)
{
    static const warning_sink on_terminal = {warn_over_progress, NULL};
    const bool live = !quiet && isatty(STDERR_FILENO);
    control->warnings = live ? &on_terminal : &console_warnings;
    control->progress = live ? show_progress : watch_signals;
    control->stop = interrupt_flag();
}

static void print_structure(const annotation *notes)
{
    const summary *members = notes->members;
    const int first = members->shared_columns.first, end = members->shared_columns.last + 1;
    fprintf(stderr, "Consensus of %d sequences: %d columns, %d base pairs\n",
            members->family->count, end - first, structure_pair_count(&members->consensus));
    if (members->alignment.columns > MOST_SHOWN_COLUMNS)
        return;
    char letters[MOST_SHOWN_COLUMNS + 1];
    char brackets[MOST_SHOWN_COLUMNS + 1];
    for (int c = first; c < end; c++)
        letters[c] = (char)(members->family_columns[c]
                                ? annotation_letter(notes, c, members->consensus.partner[c])
                                : '-');
    brackets_format(&members->consensus, BRACKETS_PLAIN, brackets);
    letters[end] = brackets[end] = '\0';
    for (int c = first; c < end; c += SHOWN_WIDTH)
        fprintf(stderr, "  %.*s\n  %.*s\n", SHOWN_WIDTH, letters + c, SHOWN_WIDTH, brackets + c);
}

static void print_paragraph(void *context, const char *message)
{
    (void)context;
    print_wrapped(stderr, message, 0);
    fputc('\n', stderr);
}

static void print_verdict(const job_result *result, bool quiet)
{
    if (result->diagnosis.unsettled == 0) {
        if (!quiet)
            print_wrapped(stderr, result->verdict, 0);
        return;
    }
    warn(&console_warnings, "%s", job_unsettled_warning(result));
    print_wrapped(stderr, result->verdict, 0);
    fprintf(stderr, "To go on: %s\n", result->next_command);
}

void job_console_close(const job_control *control, const job_result *result, bool quiet)
{
    if (control->progress == show_progress)
        fputs(CLEAR_LINE, stderr);
    if (result == NULL)
        return;
    if (!quiet) {
        const problem *task = &result->setup.problem;
        fprintf(stderr, "Evidence: %s\n", evidence_names[result->evidence.verdict]);
        print_paragraph(NULL, result->evidence.text);
        if (problem_applies_screening(task))
            findings_summarise(&task->screening, task->family,
                               &(warning_sink){print_paragraph, NULL});
        print_structure(&result->notes);
        fputc('\n', stderr);
    }
    print_verdict(result, quiet);
    if (!quiet) {
        const path_text page = path_join(control->directory, "report.html");
        fprintf(stderr,
                "\nOpen %s. Beside it are consensus.sto (alignment),\n"
                "full.dbn (each RNA's structure), pairs.tsv (probabilities of conserved pairs)\n"
                "and consensus.nwk (tree).\n",
                page.text);
    }
}
