/* SimulFold's alignment prior (Meyer and Miklos 2007). A column is charged once for each kind of
 * gap event in it, however many sequences share the event. Nothing opens in the first column or
 * closes after the last. */
#ifndef BF_POSTERIOR_TERMS_COLUMN_GAP_TERM_H
#define BF_POSTERIOR_TERMS_COLUMN_GAP_TERM_H
#include "posterior/term.h"

extern const term column_gap_term;

#endif
