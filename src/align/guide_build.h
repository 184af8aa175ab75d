/* Computes the guide: pair probabilities, match probabilities, a tree and its links. */
#ifndef BF_ALIGN_GUIDE_BUILD_H
#define BF_ALIGN_GUIDE_BUILD_H
#include "core/family.h"
#include "core/guide.h"
#include "core/knowledge.h"

/* Needs two sequences. `known` may be null. The result does not depend on `threads`.
 * Failure zeroes *out. */
bf_status guide_build(const family *sequences, const knowledge *known, int threads, guide *out,
                      bf_error *err);

/* Harmless on a zeroed guide. */
void guide_free(guide *self);

#endif
