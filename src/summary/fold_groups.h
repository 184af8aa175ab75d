/* Sorts sampled structures into a few major groups by the helices that they have. */
#ifndef BF_SUMMARY_FOLD_GROUPS_H
#define BF_SUMMARY_FOLD_GROUPS_H
#include "summary/reservoir.h"
#include "summary/summary.h"

enum { MAX_FOLDS = 6 };

/* Sets group[k], from 0, for each kept sample. Reads the result's alignment and column pairs. */
bf_status fold_groups_find(const reservoir *kept, const summary *result, int *group, int *count,
                           bf_error *err);

#endif
