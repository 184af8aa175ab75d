/* Refuses a job that would not fit, before anything big is allocated. */
#ifndef BF_RUN_MEMORY_NEED_H
#define BF_RUN_MEMORY_NEED_H
#include "mcmc/problem.h"

/* For `runs` runs of `chains` chains each. BF_ERR_MEMORY, with the estimate, if that is more than
 * the system, the control group or a ulimit leaves. */
bf_status memory_check(const problem *task, int runs, int chains, int threads, bf_error *err);

/* The same for a job that builds the precomputed data, but runs no chain. */
bf_status memory_check_precompute(const family *sequences, int threads, bf_error *err);

#endif
