/* Finds sequences that do not seem to belong to the family. */
#ifndef BF_ALIGN_OUTLIERS_H
#define BF_ALIGN_OUTLIERS_H
#include "core/family.h"

/* Warns of each sequence that fits the others far better as its reverse complement, or no better
 * than its own shuffled letters. Cheap, deterministic, and needs no guide. */
bf_status outliers_warn(const family *sequences, const warning_sink *sink, bf_error *err);

#endif
