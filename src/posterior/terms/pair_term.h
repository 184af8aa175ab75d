/* Trained: how well each sequence forms each column pair, as a weighted mean over sequences. */
#ifndef BF_POSTERIOR_TERMS_PAIR_TERM_H
#define BF_POSTERIOR_TERMS_PAIR_TERM_H
#include "posterior/term.h"

/* The place of the weight that every pair gets. */
enum { ANY_PAIR_WEIGHT = 0 };

extern const term pair_term;

#endif
