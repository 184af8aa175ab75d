/* A diagnosis in plain words. */
#ifndef BF_DIAGNOSTICS_VERDICT_H
#define BF_DIAGNOSTICS_VERDICT_H
#include "diagnostics/convergence.h"

/* What lies ahead of a job. Zeroed, it says nothing. */
typedef struct {
    bool still_running;
    uint64_t needed;        /* sweeps, for the parts that the user waits for */
    uint64_t budget_missed; /* the default budget, if that is what the job ran under */
} verdict_outlook;

/* One line for the whole, then one for each part that has not settled. The caller frees *text. */
bf_status verdict_text(const diagnosis *found, const family *sequences, verdict_outlook outlook,
                       char **text, bf_error *err);

/* Enough decimals to show that a value is over its limit, if it is. */
int verdict_decimals(double value, double limit, int fewest);

/* Why some of a trace column's diagnostics are undefined; null if none is. */
const char *verdict_undefined(const rhat_ess *figure);

#endif
