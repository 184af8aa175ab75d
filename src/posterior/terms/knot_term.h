/* Trained: where the pairs of page two sit among the loops of page one. */
#ifndef BF_POSTERIOR_TERMS_KNOT_TERM_H
#define BF_POSTERIOR_TERMS_KNOT_TERM_H
#include "posterior/term.h"

extern const term knot_term;

/* Labels each column that is not paired on page one with the loop of that page in which it lies.
 * `scratch` holds a number a column. */
void knot_label_loops(const structure *pairs, int *labels, int *scratch);

/* The score of a page-two pair whose columns have these labels. */
double knot_pair_score(const term_context *context, int left_label, int right_label);

#endif
