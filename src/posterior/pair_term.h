/* Trained: how well each sequence forms each column pair, as a weighted mean over sequences. */
#ifndef BF_POSTERIOR_PAIR_TERM_H
#define BF_POSTERIOR_PAIR_TERM_H
#include "posterior/term.h"

extern const term pair_term;

#endif
