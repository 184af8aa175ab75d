/* Trained: stacks, loops and helix lengths on each page. Sizes are weighted means over the
 * sequences, so an insertion in one of many costs little. */
#ifndef BF_POSTERIOR_TERMS_LOOP_TERM_H
#define BF_POSTERIOR_TERMS_LOOP_TERM_H
#include "posterior/term.h"

/* The weight that a stem of page two gets once, for the loop at its end. */
int loop_term_knot_weight(void);

#endif
