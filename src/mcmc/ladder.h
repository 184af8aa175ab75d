/* Parallel tempering (Metropolis-coupled MCMC; Geyer 1991). A ladder is one independent run: a cold
 * chain, and hotter ones. Neighbours swap parts of their states, and whole ones. */
#ifndef BF_MCMC_LADDER_H
#define BF_MCMC_LADDER_H
#include "mcmc/crossover.h"
#include "mcmc/problem.h"
#include "mcmc/tree_chain.h"

/* Sweeps before state 0, in which step sizes and temperatures adapt. */
enum { TUNING_SWEEPS = 30 };

/* Where a state is on its round trip from the cold end to the hot end and back. */
typedef enum { TRIP_NOT_BEGUN, TRIP_OUT, TRIP_BACK } trip_leg;

typedef struct {
    double spacing;              /* ln beta of this rung, less that of the next */
    uint64_t proposed, accepted; /* swaps with the next rung, of both kinds */
    int leg;                     /* a trip_leg, of the state that is here now */
} rung;

typedef struct {
    int count;
    markov_chain *chains[MAX_CHAINS]; /* the cold one first */
    rung rungs[MAX_CHAINS];
    tree_chain trees;    /* zeroed unless tree_chain_is_needed() */
    crossover *crossing; /* null for one chain */
    gsl_rng *rng;        /* for the start and the swaps */
    uint64_t round_trips;
    pool memory;
} ladder;

/* Run number `run` of this seed, with no state yet. Call ladder_free even on failure. */
bf_status ladder_init(ladder *self, const target *posterior, int chains, uint64_t seed, int run,
                      bf_error *err);
void ladder_free(ladder *self);

/* Sets the `watch` of every chain. */
void ladder_watch(ladder *self, const work_watch *watch);

/* Puts every chain at the state that the cold one has. */
void ladder_spread_start(ladder *self);

/* Gives each chain the beta that the spacings imply. */
void ladder_set_betas(ladder *self);

/* Sweeps every chain and offers swaps. `done` counts the earlier sweeps, tuning included. With
 * `as_tasks`, idle threads may take chains; the result is the same. */
void ladder_sweep(ladder *self, uint64_t done, bool as_tasks);

/* The state to write, valid until the next sweep, and its scores. */
const state *ladder_sample(ladder *self, state_scores *scores);

#endif
