/* The sub-alignments (groups of sequences) of a progressive alignment. A residue names its column,
 * and a group lists its columns in order, so that sequences can leave or join a group without
 * touching the others. */
#ifndef BF_ALIGN_COLUMN_GROUPS_H
#define BF_ALIGN_COLUMN_GROUPS_H
#include "core/alignment.h"
#include "core/family.h"
#include "core/knowledge.h"

enum { NO_COLUMN = -1, NO_ANCHOR = -1 };

typedef struct {
    int next; /* in its group, or among the unused */
    int residues, anchored;
    int anchor;     /* of the `anchored` residues, if there are any */
    int new_column; /* the column that takes this one's moved residues */
} group_column;

/* A group is known by its first column. */
typedef struct {
    const family *family;
    const knowledge *knowledge; /* may be null */
    int **column_of;            /* each residue */
    group_column *columns;
    int *place; /* of each column in its group, as of column_groups_number() */
    int unused;
} column_groups;

typedef struct {
    const int *members;
    int count;
} sequence_list;

/* Sequence s starts as the group column_of[s][0]. Check the pool afterwards. */
void column_groups_init(column_groups *self, const family *sequences, const knowledge *known,
                        pool *memory);

/* The anchor of each residue of sequence s; null if it has none. */
const int *column_groups_anchors(const column_groups *self, int s);

/* Sets the places of a group's columns, and returns their number. */
int column_groups_number(column_groups *self, int group);

/* Takes some, but not all, of the sequences out of *group, and returns the group that they form. */
int column_groups_split(column_groups *self, int *group, sequence_list leaving);

/* Makes one group of two. The column at place p of group g goes to place merged[g][p]. `joining`
 * are the sequences of groups[1], which had best be the smaller. */
int column_groups_join(column_groups *self, const int groups[2], const int *const merged[2],
                       sequence_list joining);

/* Initialises *out from a group of all sequences, exactly as wide as it needs to be. */
bf_status column_groups_write(column_groups *self, int group, alignment *out, bf_error *err);

#endif
