/* Profile-profile step of progressive alignment: aligns two groups of sequences so that the matches
 * between them have the greatest summed probability. Gaps cost nothing. */
#ifndef BF_ALIGN_GROUP_MERGE_H
#define BF_ALIGN_GROUP_MERGE_H
#include "align/column_groups.h"
#include "align/match_probabilities.h"

enum { NOISE_LEVELS = 256 };

typedef struct {
    match_probabilities probabilities;
    column_groups groups;
    int64_t *anchor_rank; /* distinct, and rising along every sequence */
    uint64_t noise;       /* a seed that perturbs the probabilities, or 0 */
    double noise_factors[NOISE_LEVELS];
} group_merger;

typedef struct {
    int groups[2];
    const bool *in_second;    /* for each sequence of the two */
    int moving;               /* the group, 0 or 1, with fewer sequences */
    sequence_list moved_side; /* those sequences */
    const int *links;         /* all between the groups, in order */
    int link_count;
} merge_task;

/* Each sequence starts as a group.  */
bf_status group_merger_init(group_merger *self, const match_probabilities *probabilities,
                            uint64_t noise, pool *memory, bf_error *err);

/* Returns the merged group, or NO_COLUMN if memory ran out. */
int group_merge(group_merger *self, const merge_task *task);

#endif
