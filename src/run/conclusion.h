/* From the samples in some folders to the verdict and every file of the result. */
#ifndef BF_RUN_CONCLUSION_H
#define BF_RUN_CONCLUSION_H
#include "run/job.h"
#include "store/rates.h"

/* The folders whose samples are pooled; each array has an entry for each. */
typedef struct {
    int count;
    const char *const *directories;
    const int *runs;
    const uint64_t *seeds;
    bool own;           /* the one folder that this process has just sampled into */
    bool still_running; /* and will go on with: the result gets no summary.json */
} sources;

/* What the writers of the result's files share. */
typedef struct {
    const sources *from;
    const job_control *control;
    const job_result *result;
    const char *command;
    recorded_samples recorded;
    rates rates;
    warning_sink warnings; /* for the user, and for result->warnings */
} conclusion;

/* Needs result->setup, and fills in the rest. */
bf_status conclude(const sources *from, const job_control *control, job_result *result,
                   bf_error *err);

#endif
