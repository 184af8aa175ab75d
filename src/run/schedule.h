/* Decides when a sampler advances, is checked, thins its files, is saved, and stops. */
#ifndef BF_RUN_SCHEDULE_H
#define BF_RUN_SCHEDULE_H
#include "run/progress.h"
#include "run/sampler.h"

/* A job that stops by itself keeps this many samples of each run, or a multiple if it needs them.
 */
enum { USUAL_KEPT_SAMPLES = 1000 };

/* Set the first group. Time decides only how the sweeps are grouped, and when a job is saved, shown
 * or cut short. */
typedef struct {
    sampler *runs;
    progress *progress;
    void (*refresh)(void *context); /* writes the result so far; called after some checkpoints */
    void *context;

    bool cut_short;       /* by the control's `stop` or time limit */
    bool out_of_time;     /* by the time limit */
    double sweep_seconds; /* of all runs together; 0 until measured */

    double deadline, next_checkpoint, next_refresh;
    double timed_sweeps; /* behind `sweep_seconds`; the older count for less */
    bool is_saved;       /* the checkpoint holds the chains as they are */
    bool is_abandoned;   /* a sweep was given up, so only the checkpoint is sound */
    uint64_t forecast;   /* of the last check; 0 before the first */
} schedule;

/* Samples to the end of the plan, until the answer settles or plainly will not, or until the
 * control says stop. Ends with a checkpoint. */
bf_status schedule_run(schedule *self, bf_error *err);

/* The most sweeps of a job that stops by itself. */
uint64_t schedule_budget(const setup *job);

#endif
