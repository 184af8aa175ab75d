/* Carries a summary from the sequences that were sampled to all of them. A near copy gets the pairs
 * of its representative; flanks and outliers get columns of their own, and no pairs. */
#ifndef BF_SUMMARY_EXPANSION_H
#define BF_SUMMARY_EXPANSION_H
#include "screen/reduction.h"
#include "summary/summary.h"

/* From a summary of the core, whose tree, if it has one, is that of the members. It may lack other
 * parts too, as a quick answer does. Free both results even on failure. */
bf_status summary_expand(const summary *core, const reduction *families, summary *members,
                         summary *input, bf_error *err);

#endif
