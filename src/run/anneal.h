/* The best single state that simulated annealing finds, with the sampler's own moves. */
#ifndef BF_RUN_ANNEAL_H
#define BF_RUN_ANNEAL_H
#include "run/problem.h"

#define DEFAULT_ANNEAL_RUNS 2
#define DEFAULT_ANNEAL_SWEEPS 100

typedef struct {
    uint64_t seed;
    int runs;
    int sweeps;  /* of each run's cooling */
    int threads; /* 0 for all processors */
} anneal_options;

typedef struct {
    state state;
    state_scores scores;
    double start_temperature; /* of the run that found it; 1 is the posterior itself */
} anneal_result;

/* Prepares the problem. The caller frees out->state; failure zeroes *out. */
bf_status anneal(problem *task, const anneal_options *options, anneal_result *out, bf_error *err);

#endif
