/* SimulFold's structure prior (Meyer and Miklos 2007): the entropy of loops, and a charge for bases
 * that face a gap. All lengths count columns. */
#ifndef BF_POSTERIOR_TERMS_ENTROPY_TERM_H
#define BF_POSTERIOR_TERMS_ENTROPY_TERM_H
#include "posterior/term.h"

/* The log weight of all loops. The structure is given as `count` strands from 5' to 3', which may
 * be single columns: the index of each one's mate, and the unpaired columns after it, which are
 * overwritten. */
double entropy_of_strands(const term_context *context, const int *mate, int *stretch_after,
                          int count);

#endif
