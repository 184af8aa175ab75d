/* What the public handles hold. All that a result gives is made at once, so that reading it cannot
 * fail. */
#ifndef BF_LIBRARY_RESULT_H
#define BF_LIBRARY_RESULT_H
#include "run/job.h"
#include "run/job_align.h"
#include "run/job_scan.h"

struct bf_family {
    family family;
};

typedef struct {
    bf_pair *entries;
    int count;
} pair_list;

typedef struct {
    const char *row, *structure, *full_structure;
    bf_role role;
    pair_list pairs, full_pairs;
} sequence_result;

struct bf_result {
    input source;
    job_result sampled;
    align_result aligned;
    scan_result scanned; /* two of these three stay zeroed */

    bf_family sequences; /* a borrowed copy of the summary's */
    sequence_result *each;
    const char *consensus;
    const char **warnings;
    bf_part *parts;
    bf_helix *helices;
    bf_tested_pair *tested_pairs;
    bf_region *regions;
    int warning_count, part_count, helix_count, tested_pair_count;
    bf_evidence evidence;
    pool memory; /* owns what this group points to */

    char *stockholm, *tree, *diagram;
};

/* Each fills in the rest of a result that has its `sampled`, `scanned`, or `source` and `aligned`.
 */
bf_status result_take_sampled(bf_result *self, const char *directory, bf_error *err);
bf_status result_take_aligned(bf_result *self, const char *warnings, bf_error *err);
bf_status result_take_scanned(bf_result *self, bf_error *err);

/* Returns `status`. If that is a failure, it frees *result and sets it to null. */
bf_status result_hand_over(bf_status status, bf_result **result);

static inline bool has_sequence(const family *sequences, int index)
{
    return index >= 0 && index < sequences->count;
}

#endif
