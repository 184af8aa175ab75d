/* Trained: how well each sequence forms each column pair, as a weighted mean over sequences. */
#ifndef BF_POSTERIOR_TERMS_PAIR_TERM_H
#define BF_POSTERIOR_TERMS_PAIR_TERM_H
#include "posterior/term.h"

/* Whether every pair gets this weight: the constant, and its slopes with the size of the family. */
bool pair_term_is_offset(int weight);

#endif
