/* Trained: where the pairs of page two sit among the loops of page one. */
#ifndef BF_POSTERIOR_TERMS_KNOT_TERM_H
#define BF_POSTERIOR_TERMS_KNOT_TERM_H
#include "posterior/term.h"

extern const term knot_term;

#endif
