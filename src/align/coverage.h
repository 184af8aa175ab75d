/* How much of the family covers each residue. A mean over the sequences is divided by it, which
 * leaves out those that lack that part (available-case analysis). */
#ifndef BF_ALIGN_COVERAGE_H
#define BF_ALIGN_COVERAGE_H
#include "core/knowledge.h"
#include "core/precomputed.h"
#include "core/watch.h"

/* Sets each sequence's `begun` and `unfinished`, from an alignment of the precomputed matches, and
 * corrects its `shared_pairs`. */
bf_status coverage_measure(const family *sequences, const knowledge *known, const work_watch *watch,
                           precomputed_data *data, bf_error *err);

#endif
