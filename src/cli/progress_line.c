#include "cli/progress_line.h"

#include <inttypes.h>
#include <math.h>
#include <stdio.h>

/* Logged lines grow further apart, so that a job of days writes no more than about a hundred. */
static const double LOG_GROWTH = 0.1;

void print_duration(double seconds)
{
    if (seconds < 100)
        fprintf(stderr, "%.0f s", ceil(seconds));
    else if (seconds < 100 * 60)
        fprintf(stderr, "%.0f min", seconds / 60);
    else
        fprintf(stderr, "%.1f h", seconds / 3600);
}

static void print_state(const job_progress *now)
{
    static const char *const phases[] = {
        [PHASE_SCREENING] = "Screening the sequences",
        [PHASE_PREPARING] = "Folding and comparing the sequences",
        [PHASE_STARTING] = "Choosing each run's start",
        [PHASE_TUNING] = "Tuning",
        [PHASE_SAMPLING] = "Sampling",
        [PHASE_SUMMARISING] = "Summarising",
        [PHASE_ALIGNING] = "Aligning",
        [PHASE_SCANNING] = "Scanning",
        [PHASE_REGIONS] = "Sampling the regions",
    };
    static const char *const hedges[] = {
        [EXPECTED_AT_LEAST] = "at least ", [EXPECTED_ABOUT] = "about ", [EXPECTED_EXACTLY] = ""};
    fputs(phases[now->phase], stderr);
    if (now->share >= 0)
        fprintf(stderr, ": %.0f%%", 100 * now->share);
    if (now->phase == PHASE_SAMPLING)
        fprintf(stderr, ": sweep %" PRIu64 " of %s%" PRIu64, now->sweeps, hedges[now->expectation],
                now->expected_sweeps);
    if (now->seconds_left < 0)
        return;
    fputs(now->expectation == EXPECTED_AT_LEAST ? "; at least " : "; about ", stderr);
    print_duration(now->seconds_left);
    fputs(" left", stderr);
}

void progress_line_show(progress_line *self, const job_progress *now)
{
    if (self->style == PROGRESS_IN_PLACE) {
        fputs(CLEAR_LINE, stderr);
        print_state(now);
    } else if (self->style == PROGRESS_LOGGED &&
               now->seconds >=
                   self->logged_at + fmax(self->interval, LOG_GROWTH * self->logged_at)) {
        self->logged_at = now->seconds;
        fputc('[', stderr);
        print_duration(now->seconds);
        fputs("] ", stderr);
        print_state(now);
        fputc('\n', stderr);
    }
}
