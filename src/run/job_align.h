/* An alignment and structures without sampling. */
#ifndef BF_RUN_JOB_ALIGN_H
#define BF_RUN_JOB_ALIGN_H
#include "mcmc/problem.h"
#include "summary/sequence_table.h"

/* Points into itself, so it must not move. The summaries have the parts of a quick answer. */
typedef struct {
    problem problem;
    summary summary; /* of every input sequence */
    summary members; /* without outliers and flanks */

} align_result;

/* `source` must outlive the result. Free *out even on failure. */
bf_status job_align(const input *source, double gap_factor, int representatives, int threads,
                    const warning_sink *warnings, align_result *out, bf_error *err);
void align_result_free(align_result *self);

#endif
