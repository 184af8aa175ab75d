/* A diagnosis in plain words. */
#ifndef BF_DIAGNOSTICS_VERDICT_H
#define BF_DIAGNOSTICS_VERDICT_H
#include "diagnostics/convergence.h"

/* One line for the whole, then one for each part that has not settled. The caller frees *text. */
bf_status verdict_text(const diagnosis *found, const family *sequences, char **text, bf_error *err);

/* Why some of a trace column's diagnostics are undefined; null if none is. */
const char *verdict_undefined(const rhat_ess *figure);

#endif
