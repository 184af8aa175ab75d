/* The convergence rule, which says whether a job has settled. docs/runs.md gives the reasons. */
#ifndef BF_DIAGNOSTICS_CONVERGENCE_H
#define BF_DIAGNOSTICS_CONVERGENCE_H
#include "diagnostics/agreement.h"
#include "diagnostics/rhat_ess.h"
#include "store/plan.h"
#include "store/recorded_samples.h"

#define MAX_RHAT 1.05
#define MIN_ESS 100.0
#define MAX_SPLIT_SPREAD 0.05
#define MAX_REPEAT_DIFFERENCE 0.06

/* Why the answer has not settled. */
enum {
    UNSETTLED_STRUCTURE = UNTIL_STRUCTURE,
    UNSETTLED_ALIGNMENT = UNTIL_ALIGNMENT,
    UNSETTLED_TREE = UNTIL_TREE,
    UNSETTLED_TRACES = UNTIL_TRACES,
    UNSETTLED_TOO_SHORT = 1 << UNTIL_PARTS, /* these two leave every part unsettled */
    UNSETTLED_ONE_RUN = 2 << UNTIL_PARTS
};

/* A statistic that is not defined is NaN. */
typedef struct {
    unsigned unsettled; /* none if converged */
    int runs;
    uint64_t sweeps; /* of the shortest run */
    size_t samples;  /* in that run, burn-in included */

    rhat_ess traces[TRACE_COLUMNS];
    double min_ess;
    double max_rhat;

    agreement agreement; /* zeroed for one run */

    /* The disagreement to expect between this job and a repeat of it with another seed. */
    double repeat_pairs;
    double repeat_matches;
} diagnosis;

bool trace_has_settled(const rhat_ess *figure);

/* The first half of the rule, which is cheap. Initialises *out. */
bf_status convergence_judge_traces(const recorded_samples *seen, diagnosis *out, bf_error *err);

/* The second half, after recorded_samples_tally. */
bf_status convergence_judge_agreement(const recorded_samples *seen, diagnosis *out, bf_error *err);

/* The UNTIL_ bits of the parts that have settled. */
unsigned convergence_settled_parts(const diagnosis *found);

/* About how many sweeps of each run these parts need, if the errors that were measured fall with
 * the root of that number. A run that is stuck makes it too few. */
uint64_t convergence_forecast(const diagnosis *found, unsigned parts);

/* The first sweep at or after `sweep`, counted from state 0, at which a job applies the rule. */
uint64_t convergence_next_check(uint64_t sweep);

#endif
