/* An alignment and structures from the precomputed data alone, with no sampling. */
#ifndef BF_SUMMARY_QUICK_ANSWER_H
#define BF_SUMMARY_QUICK_ANSWER_H
#include "summary/summary.h"

/* Fills the family, alignment, consensus, family columns and structures of a summary. `known` may
 * be null. Failure zeroes *out. */
bf_status quick_answer_build(const family *sequences, const knowledge *known, const excerpt *sure,
                             const precomputed_data *from, double gap_factor, summary *out,
                             bf_error *err);

#endif
