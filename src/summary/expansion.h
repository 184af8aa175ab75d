/* Carries a summary from the members to every sequence of the input, with its letters as given.
 * Flanks, outliers and reversed members get columns of their own, and no pairs. */
#ifndef BF_SUMMARY_EXPANSION_H
#define BF_SUMMARY_EXPANSION_H
#include "screen/selection.h"
#include "summary/summary.h"

/* The length of the edge to an outlier: at this distance nothing is shared. */
#define UNRELATED_EDGE 2.0

/* Places the other members (summary/placement.h), and then expands. *input borrows from *members.
 * Free all three summaries even on failure. */
bf_status summary_expand(summary *core, const selection *families, const summary_options *options,
                         workers crew, summary *members, summary *input, bf_error *err);

#endif
