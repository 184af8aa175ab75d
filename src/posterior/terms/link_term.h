/* Trained: matches and gaps between linked sequences, and a few costs a column. Each column's score
 * depends on the column before it and on nothing further back. */
#ifndef BF_POSTERIOR_TERMS_LINK_TERM_H
#define BF_POSTERIOR_TERMS_LINK_TERM_H
#include "core/alphabet.h"
#include "posterior/term.h"

extern const term link_term;

#endif
