/* The likelihood of chemical probing data. Labs scale their reactivities differently, so it is a
 * function of a reactivity's rank in its profile. */
#ifndef BF_POSTERIOR_TERMS_PROBING_TERM_H
#define BF_POSTERIOR_TERMS_PROBING_TERM_H
#include "posterior/term.h"

/* The log odds of a rank from 0 to 1, for a base at that place of a helix against an unpaired one.
 */
double probing_log_odds(const double *weights, probe_kind probe, int place, double rank);

#endif
