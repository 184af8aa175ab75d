/* What a proposal needs to know of a set of rows, as sums over them for each column. The sums of
 * the whole alignment are kept through a sweep, and the large side of a cut gets its own by
 * subtraction, so a proposal reads the others only beside the columns that the moved rows have
 * alone. They are integers, so the result does not depend on what was subtracted. */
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

/* Places `first` to `first + length - 1` of a list hold columns from `source` on, or all GAP.
 * Rows are copied segment by segment, which is far quicker than column by column. */
typedef struct {
    int first, length, source;
} column_segment;

/* Of columns[first] to columns[end - 1]. An empty segment follows the last. */
void find_segments(const int *columns, int first, int end, column_segment *segments);

column_counts column_counts_create(const target *posterior, pool *memory);
row_set row_set_create(const target *posterior, pool *memory);

void column_counts_clear(const column_counts *self, int columns);

/* Adds `sign` times the set's rows and links. */
void column_counts_add(const column_counts *self, const target *posterior, const alignment *columns,
                       const row_set *set, int sign);

/* From the set's counts by column, those by item, where `segments` give the items' columns.
 * `scratch` holds a byte for each row of the alignment. */
void column_counts_gather(const column_counts *self, const target *posterior,
                          const alignment *columns, const row_set *set,
                          const column_segment *segments, uint8_t *scratch,
                          const column_counts *out);

/* The reverse, for `columns` columns of which the others are blank. */
void column_counts_scatter(const column_counts *self, const column_segment *segments, int columns,
                           const column_counts *out);

#endif
