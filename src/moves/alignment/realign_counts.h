/* What a proposal needs to know of a set of rows, as sums over them for each column. They are
 * integers, so a row can be subtracted and added again without rounding. */
#ifndef BF_MOVES_ALIGNMENT_REALIGN_COUNTS_H
#define BF_MOVES_ALIGNMENT_REALIGN_COUNTS_H
#include "posterior/target.h"

typedef enum {
    COUNT_PRESENT, /* rows with a residue */
    COUNT_FIRST,   /* ... that is their first, where ends are missing data */
    COUNT_LAST,
    COUNT_LENGTH, /* in LENGTH_UNITs, if the model measures loops in residues */
    /* These two also depend on the column before, and are 0 in the first. */
    COUNT_STAYING,   /* rows with a residue in both */
    COUNT_REOPENING, /* what the links' gaps that pass through both would cost to open anew */
    COUNT_KINDS
} count_kind;

enum { REOPENING_UNITS = 4096 }; /* in a log weight of 1 */

static inline int reopening_cost(const gap_scores *scores, bool at_end)
{
    return (int)lrintf((at_end ? scores->end_open : scores->open) * REOPENING_UNITS);
}

typedef struct {
    int *of[COUNT_KINDS];
} column_counts;

/* Some rows, and the links between them as indices. */
typedef struct {
    int *rows, *links;
    int row_count, link_count;
} row_set;

column_counts column_counts_create(const target *posterior, pool *memory);
row_set row_set_create(const target *posterior, pool *memory);

void column_counts_fill(const column_counts *self, const target *posterior,
                        const alignment *columns, const row_set *set);

#endif
