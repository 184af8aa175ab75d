/* Profile-profile step of progressive alignment: aligns two groups of sequences so that the matches
 * between them have the greatest summed probability. Gaps cost nothing. */
#ifndef BF_ALIGN_GROUP_MERGE_H
#define BF_ALIGN_GROUP_MERGE_H
#include "align/match_probabilities.h"
#include "core/alignment.h"

enum { NO_SIDE = -1 };

typedef struct {
    match_probabilities probabilities;
    int **column_of;  /* each residue's column, in the alignment of its group */
    int *width;       /* of each sequence's group */
    int *anchor_rank; /* distinct, and rising along every sequence */
    uint64_t noise;   /* a seed that perturbs the probabilities, or 0 */
} group_merger;

/* Each sequence starts as a group. */
bf_status group_merger_init(group_merger *self, const match_probabilities *probabilities,
                            uint64_t noise, pool *memory, bf_error *err);

/* `side` puts each sequence on side 0, side 1 or NO_SIDE. Each side is a group, or a part of one.
 * Returns the number of links between the two, or -1 if memory ran out. */
int group_merge(group_merger *self, const int *side);

/* Initialises *out after a merge of all sequences, exactly as wide as it needs to be. */
bf_status group_merger_write(const group_merger *self, alignment *out, bf_error *err);

#endif
