/* Decides when a sampler advances, is checked, thins its files, is saved, and stops. */
#ifndef BF_RUN_SCHEDULE_H
#define BF_RUN_SCHEDULE_H
#include "run/job.h"
#include "run/sampler.h"

/* A job that stops by itself keeps at most this many samples of each run. */
enum { MAX_KEPT_SAMPLES = 1000 };

/* On a clock that never goes back. */
double clock_seconds(void);

/* Samples to the end of the plan, until the answer settles, or until the control says stop, which
 * sets *cut_short. Ends with a checkpoint. `began` is the job's start by clock_seconds(). */
bf_status schedule_run(sampler *runs, const job_control *control, double began, bool *cut_short,
                       bf_error *err);

/* Tells the control of a phase that has no sweeps to count. */
void schedule_announce(const job_control *control, job_phase phase);

#endif
