/* Refuses a job that would not fit, before anything big is allocated. */
#ifndef BF_RUN_MEMORY_NEED_H
#define BF_RUN_MEMORY_NEED_H
#include "mcmc/problem.h"

/* The peak of resident memory, in bytes, for `runs` runs of `chains` chains each. It is made before
 * screening, so it is too high for input that is mostly flanks or outliers. */
double memory_estimate(const problem *task, int runs, int chains, int threads);

/* BF_ERR_MEMORY, with the estimate, if the job needs more than
 * the system, the control group or a ulimit leaves. */
bf_status memory_check(const problem *task, int runs, int chains, int threads, bf_error *err);

/* The same for a job that builds the precomputed data, but runs no chain. */
bf_status memory_check_precompute(const problem *task, int threads, bf_error *err);

#endif
