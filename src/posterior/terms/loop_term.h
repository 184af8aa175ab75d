/* Trained: stacks, loops and helix lengths on each page. Sizes are weighted means over the
 * sequences, so an insertion in one of many costs little. */
#ifndef BF_POSTERIOR_TERMS_LOOP_TERM_H
#define BF_POSTERIOR_TERMS_LOOP_TERM_H
#include "posterior/term.h"

extern const term loop_term;

#endif
