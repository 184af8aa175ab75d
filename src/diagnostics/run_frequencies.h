/* The frequency of each notable feature in each of several runs. */
#ifndef BF_DIAGNOSTICS_RUN_FREQUENCIES_H
#define BF_DIAGNOSTICS_RUN_FREQUENCIES_H
#include "core/pool.h"
#include "summary/tally.h"

typedef enum { FEATURE_PAIRS, FEATURE_MATCHES, FEATURE_SPLITS } feature_kind;

/* Feature f in run r is at [f * count + r], for the *features whose frequency reaches `notable` in
 * some run. The array belongs to the pool, and is null if that fails. */
double *run_frequencies(const tally *const *runs, int count, feature_kind kind, double notable,
                        pool *memory, size_t *features);

#endif
