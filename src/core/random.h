/* Random numbers, from GSL's Mersenne twister (Matsumoto and Nishimura 1998). */
#ifndef BF_CORE_RANDOM_H
#define BF_CORE_RANDOM_H
#include <gsl/gsl_rng.h>
#include <stdbool.h>
#include <stdint.h>

#include "core/pool.h"

/* A generator for one of a seed's unrelated streams. It lives in the pool, since GSL's own
 * allocator aborts on failure. Null on failure. */
gsl_rng *random_create(pool *memory, uint64_t seed, uint64_t stream);

/* In (0, 1). */
static inline double random_unit(gsl_rng *rng)
{
    return gsl_rng_uniform_pos(rng);
}

/* From 0 to count - 1. */
static inline int random_below(gsl_rng *rng, int count)
{
    return (int)gsl_rng_uniform_int(rng, (unsigned long)count);
}

/* The index at which the running sum of the weights passes `point`; -1 if none is positive. */
int index_at_weight(const double *weights, int count, double point);

/* An index drawn in proportion to its weight, or -1 if none is positive. */
int random_weighted(gsl_rng *rng, const double *weights, int count);

/* True with probability min(1, exp(log_ratio)); false for NaN. */
bool random_accept(gsl_rng *rng, double log_ratio);

#endif
