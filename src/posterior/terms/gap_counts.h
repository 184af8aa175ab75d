/* Counts the gaps in a range of an alignment's columns. A column also stands for the step into it,
 * so the counts of neighbouring ranges add up. */
#ifndef BF_POSTERIOR_TERMS_GAP_COUNTS_H
#define BF_POSTERIOR_TERMS_GAP_COUNTS_H
#include "core/alignment.h"

typedef struct {
    const alignment *columns;
    int start, end;
    row_span *spans; /* by row, in the whole alignment */
    int *scratch;    /* what the spans leave */
} column_range;

/* From `start`, up to `end` or to the last column. Takes two numbers of scratch a row. */
column_range column_range_of(const alignment *columns, int start, int end, int *scratch);

typedef struct {
    int opens;
    int end_opens; /* before a row's first residue, or after its last */
} gap_counts;

/* The gaps of either row that face residues of the other. */
gap_counts count_gaps(const column_range *range, int a, int b);

typedef struct {
    int gapped;
    int changed; /* whose pattern of gaps differs from that of the column before */
} gapped_columns;

/* What lies beyond a row's ends is no gap. Uses two numbers of the range's scratch a column. */
gapped_columns count_gapped_columns(const column_range *range);

#endif
