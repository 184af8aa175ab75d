/* Carries a summary from the sampled sequences to all members. Each of the others is *placed*: it
 * is aligned by its own bases to a profile of the samples' alignment and structure
 * (screen/profile_align.h), and gets each pair of columns with that pair's probability times those
 * of its two matches. In the tree it joins its host, at a node that has no support. */
#ifndef BF_SUMMARY_PLACEMENT_H
#define BF_SUMMARY_PLACEMENT_H
#include "screen/selection.h"
#include "summary/summary.h"

/* Takes over the memory of `core`, which may lack parts, as a quick answer does. `options` are
 * those that it was made with. Free both summaries even on failure. */
bf_status summary_place(summary *core, const selection *families, const summary_options *options,
                        workers crew, summary *members, bf_error *err);

#endif
