#include "cli/job_console.h"

#include <math.h>
#include <stdlib.h>
#include <unistd.h>

#include "cli/console.h"
#include "cli/help.h"
#include "cli/interrupt.h"
#include "core/numbers.h"
#include "formats/brackets.h"
#include "screen/findings.h"

/* Between the first lines of progress in a log, unless checkpoints come more often. */
static const double LOG_SECONDS = 10;

enum { SHOWN_WIDTH = 78, MOST_SHOWN_COLUMNS = 6 * SHOWN_WIDTH };
enum { PAIRS_A_LINE = 3, VALUE_WIDTH = 12, MOST_SHOWN_PAIRS = 60 };

/* Before the chains exist there is nothing to save, so a signal is left to end the program. */
static void on_progress(void *context, const job_progress *now)
{
    if (now->phase == PHASE_TUNING || now->phase == PHASE_SAMPLING || now->phase == PHASE_REGIONS)
        interrupt_watch();
    progress_line_show(context, now);
}

static void warn_over_progress(void *context, const char *message)
{
    fputs(CLEAR_LINE, stderr);
    console_warnings.emit(context, message);
}

void job_console_attach(job_control *control, progress_line *line, bool quiet)
{
    static const warning_sink on_terminal = {warn_over_progress, NULL};
    const bool live = !quiet && isatty(STDERR_FILENO);
    control->warnings = live ? &on_terminal : &console_warnings;
    *line = (progress_line){live    ? PROGRESS_IN_PLACE
                            : quiet ? PROGRESS_HIDDEN
                                    : PROGRESS_LOGGED,
                            .interval = fmin(control->checkpoint_seconds, LOG_SECONDS)};
    control->progress = on_progress;
    control->context = line;
    control->stop = interrupt_flag();
}

/* Leaves out the columns of rare insertions, of which a deep family has many. */
static void print_structure(const annotation *notes)
{
    const summary *members = notes->members;
    const structure *pairs = &members->consensus;
    char *brackets = malloc((size_t)pairs->length + 1), letters[MOST_SHOWN_COLUMNS];
    if (brackets == NULL)
        return;
    brackets_format(pairs, BRACKETS_PLAIN, brackets);
    int count = 0;
    for (int c = members->shared_columns.first; c <= members->shared_columns.last; c++) {
        if (members->family_columns[c] && count < MOST_SHOWN_COLUMNS) {
            letters[count] = annotation_letter(notes, c, pairs->partner[c]);
            brackets[count] = brackets[c];
        }
        count += members->family_columns[c];
    }
    if (summary_is_of_one(members))
        fprintf(stderr, "One sequence: %d nt, %d base pairs\n", count, structure_pair_count(pairs));
    else
        fprintf(stderr, "Consensus of %d sequences: %d columns, %d base pairs\n",
                members->family->count, count, structure_pair_count(pairs));
    for (int c = 0; c < count && count <= MOST_SHOWN_COLUMNS; c += SHOWN_WIDTH) {
        const int width = min_int(count - c, SHOWN_WIDTH);
        fprintf(stderr, "  %.*s\n  %.*s\n", width, letters + c, width, brackets + c);
    }
    free(brackets);
}

static void print_paragraph(void *context, const char *message)
{
    (void)context;
    print_wrapped(stderr, message, 0);
    fputc('\n', stderr);
}

/* Without a given structure, only the significant pairs that the reported one lacks. */
static void print_pairs(const pair_table *table, const annotation *notes)
{
    static const char *const headings[PAIR_FATES] = {"Kept", "Rejected", "Added",
                                                     "Significant, but not reported"};
    print_paragraph(NULL, table->text);
    for (pair_fate fate = table->has_given ? 0 : PAIR_LACKING; fate < PAIR_FATES; fate++) {
        int count = 0, width = 0;
        for (const tested_pair *pair = table->pairs; pair < table->pairs + table->count; pair++) {
            if (fate_of(pair) != fate || count++ >= MOST_SHOWN_PAIRS)
                continue;
            if (count == 1)
                fprintf(stderr, "%s, with E-values%s:", headings[fate],
                        fate != PAIR_LACKING ? " (? marks too little variation to tell)" : "");
            const bool begins_line = count % PAIRS_A_LINE == 1;
            fprintf(stderr, "%*s%5s:%-5s ", begins_line ? 0 : VALUE_WIDTH - width,
                    begins_line ? "\n" : "", annotation_column(notes, pair->i).text,
                    annotation_column(notes, pair->j).text);
            width = fprintf(stderr, pair->e_value < 10 ? "%.2g%s" : "%.0f%s", pair->e_value,
                            pair->verdict == EVIDENCE_UNINFORMATIVE ? "?" : "");
        }
        if (count > MOST_SHOWN_PAIRS)
            fprintf(stderr, "\n  and %d more in " COVARIATION_FILE, count - MOST_SHOWN_PAIRS);
        fputs(count > 0 ? "\n\n" : "", stderr);
    }
}

static void print_verdict(const job_result *result, bool quiet)
{
    const char *warning = job_unsettled_warning(result);
    if (warning == NULL && quiet)
        return;
    if (warning != NULL)
        warn(&console_warnings, "%s", warning);
    print_wrapped(stderr, result->verdict, 0);
    if (result->seconds_needed > 0) {
        fputs("Going on would take about ", stderr);
        print_duration(result->seconds_needed);
        fputs(" here.\n", stderr);
    }
    if (result->next_command != NULL)
        fprintf(stderr, "To go on: %s\n", result->next_command);
}

void job_console_close(const job_control *control, const job_result *result, bool quiet)
{
    const progress_line *line = control->context;
    if (line->style == PROGRESS_IN_PLACE)
        fputs(CLEAR_LINE, stderr);
    if (result == NULL)
        return;
    if (!quiet) {
        const problem *task = &result->setup.problem;
        fprintf(stderr, "Evidence: %s\n", evidence_names[result->evidence.verdict]);
        print_paragraph(NULL, result->evidence.text);

        findings_summarise(&task->screening, task->family, &(warning_sink){print_paragraph, NULL});
        print_structure(&result->notes);
        fputc('\n', stderr);
        print_pairs(&result->tested_pairs, &result->notes);
    }
    print_verdict(result, quiet);
    if (!quiet) {
        const path_text page = path_join(control->directory, "report.html");
        fprintf(
            stderr,
            summary_is_of_one(&result->summary)
                ? "\nOpen %s. Beside it are full.dbn (the structure)\n"
                  "and full-pairs.tsv (the probabilities of pairs).\n"
                : "\nOpen %s. Beside it are consensus.sto (alignment),\n"
                  "full.dbn (each RNA's structure), pairs.tsv (probabilities of conserved pairs)\n"
                  "and consensus.nwk (tree).\n",
            page.text);
    }
}
