/* Shows a job's progress: in place on a terminal, and as a line now and then in a log file. */
#ifndef BF_CLI_PROGRESS_LINE_H
#define BF_CLI_PROGRESS_LINE_H
#include "run/job.h"

#define CLEAR_LINE "\r\033[K"

typedef struct {
    enum { PROGRESS_HIDDEN, PROGRESS_IN_PLACE, PROGRESS_LOGGED } style;
    double interval;  /* the least between two logged lines, in seconds */
    double logged_at; /* since the job began */
} progress_line;

void progress_line_show(progress_line *self, const job_progress *now);

/* As in "40 s", "12 min" or "3.5 h". */
void print_duration(double seconds);

#endif
