/* Rank-normalised split R-hat and effective sample sizes, after Vehtari, Gelman, Simpson, Carpenter
 * and Buerkner (2021), Bayesian Analysis 16:667. */
#ifndef BF_DIAGNOSTICS_RHAT_ESS_H
#define BF_DIAGNOSTICS_RHAT_ESS_H
#include <stdbool.h>
#include <stddef.h>

#include "core/errors.h"

enum { FEWEST_DRAWS = 12 }; /* in each run, for any statistic to be defined */

/* A statistic that is not defined is NaN: all of them if the draws are too few or do not vary; a
 * tail if every draw lies on one side of its quantile. */
typedef struct {
    bool varies;
    double rhat; /* infinite if each half of a run stays at a value of its own */
    double bulk_ess;
    double tail_ess;
} rhat_ess;

/* Draw k of run r is draws[r * length + k]. */
bf_status rhat_ess_measure(const double *draws, int runs, size_t length, rhat_ess *out,
                           bf_error *err);

#endif
