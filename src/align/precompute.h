/* Builds the precomputed data: pair probabilities, match probabilities, guide tree and links. */
#ifndef BF_ALIGN_PRECOMPUTE_H
#define BF_ALIGN_PRECOMPUTE_H
#include "core/family.h"
#include "core/knowledge.h"
#include "core/parallel.h"
#include "core/precomputed.h"

/* `known` may be null. The result does not depend on the threads.
 * Failure zeroes *out. */
bf_status precompute(const family *sequences, const knowledge *known, workers crew,
                     precomputed_data *out, bf_error *err);

/* Harmless on zeroed data. */
void precomputed_free(precomputed_data *self);

#endif
