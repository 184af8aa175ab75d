/* The entry points: sample a family into a folder, and summarise folders. */
#ifndef BF_RUN_JOB_H
#define BF_RUN_JOB_H
#include <stdatomic.h>

#include "diagnostics/convergence.h"
#include "evidence/pair_table.h"
#include "store/folder.h"
#include "store/setup.h"

#define DEFAULT_CHECKPOINT_SECONDS 30

typedef enum {
    PHASE_SCREENING,
    PHASE_PREPARING,
    PHASE_STARTING,
    PHASE_TUNING,
    PHASE_SAMPLING,
    PHASE_SUMMARISING,

    /* Of a scan. */
    PHASE_ALIGNING,
    PHASE_SCANNING,
    PHASE_REGIONS
} job_phase;

/* What `expected_sweeps` is. */
typedef enum { EXPECTED_AT_LEAST, EXPECTED_ABOUT, EXPECTED_EXACTLY } expectation;

typedef struct {
    job_phase phase;
    double seconds; /* since the job began */
    double share;   /* of the screening or preparing that is done; negative if unknown */

    uint64_t sweeps;     /* of each run, from state 0 */
    uint64_t max_sweeps; /* where the job ends, unless it settles first */
    uint64_t expected_sweeps;
    expectation expectation;
    double seconds_left; /* until those or the time limit; negative while unknown */
} job_progress;

/* How a job is carried out. Nothing here changes what is sampled. */
typedef struct {
    const char *directory;
    const char *command;       /* for the record; UTF-8, not null */
    char *const *arguments;    /* as main() has them, or null; no file that they name is replaced */
    int threads;               /* 0 for all processors */
    double max_seconds;        /* of wall time; 0 for no limit */
    double checkpoint_seconds; /* between checkpoints */
    bool resume;
    bool force;
    const warning_sink *warnings;

    /* Optional; called on the caller's thread, about twice a second and at each new phase. */
    void (*progress)(void *context, const job_progress *now);
    void *context;

    /* Optional. Once it is true, the job writes a checkpoint and summarises what there is. */
    const atomic_bool *stop;
} job_control;

static inline destination job_destination(const job_control *self)
{
    return (destination){self->directory, self->arguments, self->warnings};
}

/* Points into itself, so it must not move. */
typedef struct {
    setup setup;
    summary summary; /* of every input sequence */
    summary members; /* without outliers and flanks */

    annotation notes;  /* of the members */
    evidence evidence; /* made once, since it does not depend on the samples */
    pair_table tested_pairs;
    char *warnings;          /* all that bear on the result, a line for each; null if none */
    diagnosis diagnosis;     /* converged if nothing is unsettled */
    bool cut_short;          /* by `stop` or the time limit */
    bool out_of_time;        /* by the time limit */
    char *verdict;           /* plain sentences, a line for each part */
    uint64_t sweeps_lacking; /* for the parts that were waited for; 0 if none, or unknown */
    double seconds_needed;   /* for those, at this job's pace; likewise */
    char *next_command;      /* to go on with; null if converged */
} job_result;

/* `source` must outlive the result. To resume it may be null, and so may `prior`: the folder's own
 * are then used. Call job_result_free even on failure. A job that is stopped before its first
 * sample fails with BF_ERR_IO, and can be resumed. */
bf_status job_sample(const input *source, const model *prior, const run_plan *plan,
                     const job_control *control, job_result *out, bf_error *err);

/* Pools the folders, which may still be growing, into control->directory. Call job_result_free
 * even on failure. */
bf_status job_summarize(const char *const *directories, int count, const result_plan *plan,
                        const job_control *control, job_result *out, bf_error *err);

/* Null if the parts that the user waited for have settled. */
const char *job_unsettled_warning(const job_result *self);

/* Frees all but the setup. */
void job_result_clear(job_result *self);
void job_result_free(job_result *self);

#endif
