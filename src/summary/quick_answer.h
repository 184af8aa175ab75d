/* An alignment and structures from the precomputed data alone, with no sampling. */
#ifndef BF_SUMMARY_QUICK_ANSWER_H
#define BF_SUMMARY_QUICK_ANSWER_H
#include "align/decode.h"
#include "core/structure.h"

typedef struct {
    alignment alignment;
    structure consensus;   /* with pages as by pages_largest_first */
    structure *structures; /* one a sequence */
    pool memory;
} quick_answer;

/* `known` may be null. Failure zeroes *out. */
bf_status quick_answer_build(const family *sequences, const knowledge *known,
                             const precomputed_data *from, double gap_factor, quick_answer *out,
                             bf_error *err);
void quick_answer_free(quick_answer *self);

#endif
