/* Simulated annealing (Kirkpatrick et al. 1983) with the sampler's own moves, to find the best
 * single state. */
#ifndef BF_RUN_ANNEAL_H
#define BF_RUN_ANNEAL_H
#include "mcmc/problem.h"
#include "summary/summary.h"

#define DEFAULT_ANNEAL_RUNS 2
#define DEFAULT_ANNEAL_SWEEPS 200

typedef struct {
    uint64_t seed;
    int runs;
    int sweeps;  /* of each run's cooling */
    int threads; /* 0 for all processors */
    const warning_sink *warnings;
} anneal_options;

typedef struct {
    state state; /* of the core */

    state_scores scores;
    double start_temperature; /* of the run that found it; 1 is the posterior itself */
    summary members;          /* from which `summary` borrows */
    summary summary;          /* of that one state; its `structures` obey the constraints */
} anneal_result;

/* Prepares the problem. Call anneal_result_free even on failure. */
bf_status anneal(problem *task, const anneal_options *options, anneal_result *out, bf_error *err);
void anneal_result_free(anneal_result *self);

#endif
