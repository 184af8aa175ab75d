/* Trained: stacks, loops and helix lengths on each page. Sizes are weighted means over the
 * sequences, so an insertion in one of many costs little. */
#ifndef BF_POSTERIOR_TERMS_LOOP_TERM_H
#define BF_POSTERIOR_TERMS_LOOP_TERM_H
#include "posterior/loop_scores.h"
#include "posterior/term.h"

extern const term loop_term;

const loop_scores *loop_term_scores(const term_context *context, int page);

/* A sequence's share of a nucleotide on the ruler, in LENGTH_UNITs. */
int loop_term_share(const term_context *context, int row);

/* Fills ruler[0] to ruler[columns]. */
void loop_term_lengths(const term_context *context, const alignment *columns, int *cumulative_length);

#endif
