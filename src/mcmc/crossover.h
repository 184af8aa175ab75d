/* Local replica exchange: two chains trade the places where their states differ, one at a time, as
 * in Houdayer's (2001) cluster move. Whole states pass only between chains of nearly the same heat,
 * the more so the longer the RNA; one stem with its gaps passes between far more unlike ones.
 *
 * Where both alignments have used up the same residues, there is a cut. Between two cuts lies a
 * block. A cluster is a set of blocks that differ, closed under adjacency and under the pairs of
 * either state. Trading one leaves the cuts and the clusters as they were, so it is its own
 * reverse and has no Hastings ratio. Each chain keeps its tree. */
#ifndef BF_MCMC_CROSSOVER_H
#define BF_MCMC_CROSSOVER_H
#include "moves/chain.h"

typedef struct crossover crossover;

crossover *crossover_create(const target *posterior, pool *memory);

typedef struct {
    int offered, traded; /* clusters */
    double flow;         /* their mean chance of a trade, weighted by their columns; 1 if none */
} crossover_outcome;

/* Offers each cluster once. */
crossover_outcome crossover_sweep(crossover *self, markov_chain *const chains[2], gsl_rng *rng);

#endif
