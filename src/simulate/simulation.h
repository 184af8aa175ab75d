/* Evolves a family along a tree under a structure. */
#ifndef BF_SIMULATE_SIMULATION_H
#define BF_SIMULATE_SIMULATION_H
#include "core/random.h"
#include "core/state.h"
#include "posterior/likelihood/substitution.h"

typedef struct {
    const substitution *process;
    const tree *phylogeny;
    const char *const *names;  /* of its leaves */
    const structure *ancestor; /* from 1 to MAX_LENGTH sites */
    double indel_rate;         /* events for each unpaired site and unit of edge length */
} simulation;

/* Initialises the sequences and their true state, whose pages are the ancestor's. Given that
 * state, the letters follow the likelihood exactly. Failure zeroes both. */
bf_status simulate_family(const simulation *plan, gsl_rng *rng, family *sequences, state *truth,
                          bf_error *err);

#endif
