/* SimulFold's structure prior: the entropy of loops, and a charge for bases that face a gap.
 * All lengths count columns. */
#ifndef BF_POSTERIOR_TERMS_ENTROPY_TERM_H
#define BF_POSTERIOR_TERMS_ENTROPY_TERM_H
#include "posterior/term.h"

enum {
    ENTROPY_LOOP_FACTOR, /* times ln(length) is the log weight of a loop; negative */
    ENTROPY_MIN_STRETCH, /* shorter loops are charged as if they had this length */
    ENTROPY_FACING_GAP,  /* the log weight of each base that pairs with a gap; negative */
    ENTROPY_MIN_HELIX,   /* the fewest pairs in a run of stacked pairs */
    ENTROPY_MIN_HAIRPIN, /* the fewest columns between the two of a pair */
    ENTROPY_WEIGHTS
};

extern const term entropy_term;

/* The log weight of a loop of up to `max_columns` unpaired columns. */
static inline double entropy_of_loop(const term_context *context, int length)
{
    return ((const double *)context->tables)[length];
}

#endif
