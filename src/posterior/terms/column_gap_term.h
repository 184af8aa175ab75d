/* SimulFold's alignment prior. A column is charged once for each kind of gap event in it, however
 * many sequences share the event. Nothing opens in the first column or closes after the last. */
#ifndef BF_POSTERIOR_TERMS_COLUMN_GAP_TERM_H
#define BF_POSTERIOR_TERMS_COLUMN_GAP_TERM_H
#include "posterior/term.h"

/* Log weights. */
enum {
    COLUMN_GAP_OPEN,
    COLUMN_GAP_OPEN_BESIDE, /* in place of OPEN, where another gap goes on */
    COLUMN_GAP_CLOSE,
    COLUMN_GAP_ANY,
    COLUMN_GAP_WEIGHTS
};

/* What some row does from the column before to this one. */
enum { GAP_OPENS = 1, GAP_CLOSES = 2, GAP_GOES_ON = 4, GAP_EVENT_SETS = 8 };

/* The log weight of a column with this set of events. */
double column_gap_weight(const double *weights, unsigned events);

extern const term column_gap_term;

#endif
