/* A scan: finds the conserved structures of long RNAs, and samples each as a family of its own. */
#ifndef BF_RUN_JOB_SCAN_H
#define BF_RUN_JOB_SCAN_H
#include "run/job.h"
#include "scan/regions.h"

/* Of each run of a region, unless its structure settles first. So time grows with the length. */
#define REGION_SWEEPS 400

typedef struct {
    region_list found;
    bool cut_short; /* by `stop` or the time limit */
    char *warnings; /* a line for each; null if none */
} scan_result;

/* `plan` is that of each region; its reference, or else the first sequence, gives the positions.
 * Without `folds`, the regions are only found. To resume, it finds them again, and goes on in each
 * one's folder. Free *out even on failure. */
bf_status job_scan(const input *source, const model *prior, const run_plan *plan, bool folds,
                   const job_control *control, scan_result *out, bf_error *err);
void scan_result_free(scan_result *self);

#endif
