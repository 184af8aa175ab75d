/* An alignment and structures from the precomputed data alone, with no sampling. */
#ifndef BF_SUMMARY_QUICK_ANSWER_H
#define BF_SUMMARY_QUICK_ANSWER_H
#include "summary/summary.h"

#define QUICK_PAIR_THRESHOLD 0.3

/* Fills the family, alignment, consensus, family columns and structures of a summary. `known` may
 * be null. Failure zeroes *out. */
bf_status quick_answer_build(const family *sequences, const summary_options *options, summary *out,
                             bf_error *err);

#endif
