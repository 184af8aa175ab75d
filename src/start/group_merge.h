/* Aligns two groups of sequences, each already aligned in itself, so that the matches between
 * them have the greatest summed probability. Gaps cost nothing. */
#ifndef BF_START_GROUP_MERGE_H
#define BF_START_GROUP_MERGE_H
#include "start/decode.h"

enum { SIDE_FIRST, SIDE_SECOND, SIDE_NEITHER };

typedef struct {
    match_evidence evidence;
    uint64_t noise; /* a seed that perturbs the probabilities, or 0 */
    int **column;   /* of each residue, within its group */
    uint8_t *side;  /* of each sequence, for the next merge */

    int64_t *anchor_rank; /* distinct, and rising along every sequence */
    pool memory;
} group_merger;

/* Each sequence starts as a group. Free it even on failure. */
bf_status group_merger_init(group_merger *self, const match_evidence *evidence, bf_error *err);
void group_merger_free(group_merger *self);

/* Makes one group of the two sides. They may be parts of one group, which is then realigned.
 * False if memory ran out. */
bool group_merge(group_merger *self);

#endif
