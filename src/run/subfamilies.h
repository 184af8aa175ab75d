/* The trained weights were fitted to families of up to ten sequences. On a much larger one the
 * posterior is too sure of one structure, and leaves out pairs that a minority cannot form. So
 * subfamilies of the usual size are folded too, each on the alignment of one sample, and their
 * structures vote on the reported probabilities (bagging: Breiman 1996). */
#ifndef BF_RUN_SUBFAMILIES_H
#define BF_RUN_SUBFAMILIES_H
#include "mcmc/problem.h"
#include "summary/summary.h"

/* How many subfamilies vote. None do for a small family, a model that was not trained, a fixed
 * structure, or when the user knows something that a subfamily might not be told. */
int subfamilies_wanted(const problem *task);

/* Fills *out, which lives in the pool and refers to the tally's samples. The result depends on the
 * seed, and not on the number of threads. */
bf_status subfamilies_vote(const problem *task, const tally *samples, uint64_t seed, int threads,
                           pool *memory, structure_votes *out, bf_error *err);

#endif
