/* Tells a job's control how far the job is, about twice a second and at each new phase. */
#ifndef BF_RUN_PROGRESS_H
#define BF_RUN_PROGRESS_H
#include "run/job.h"

/* Points into itself, so it must not move. */
typedef struct {
    const job_control *control;
    double began, told; /* by clock_seconds() */
    job_progress now;
    work_watch watch; /* for work that takes long: repeats `now`, and heeds the control's `stop` */
} progress;

/* On a clock that never goes back. */
double clock_seconds(void);

void progress_init(progress *self, const job_control *control);

/* For a phase that has no sweeps to count. */
void progress_enter(progress *self, job_phase phase);

/* After a change of `now`. */
void progress_tell(progress *self);

#endif
