/* Counts the gaps in a block of an alignment's columns, on one word of bits for each row. A column
 * also stands for the step into it, so the counts of neighbouring blocks add up. */
#ifndef BF_POSTERIOR_TERMS_GAP_COUNTS_H
#define BF_POSTERIOR_TERMS_GAP_COUNTS_H
#include "core/alignment.h"

enum { BLOCK_COLUMNS = 62 };

/* Bit k stands for column `start` + k - 1. */
typedef struct {
    uint64_t present;
    uint64_t within; /* from the row's first residue to its last */
} row_bits;

typedef struct {
    const alignment *columns;
    int start, end;
    row_bits *rows;
} column_block;

/* From `start`, up to `end` or to the last column, but at most BLOCK_COLUMNS. Fills `rows`. */
column_block column_block_read(const alignment *columns, int start, int end, row_bits *rows);

typedef struct {
    int opens;
    int end_opens; /* before a row's first residue, or after its last */
} gap_counts;

/* The gaps of either row that face residues of the other. */
gap_counts count_gaps(const column_block *block, int a, int b);

typedef struct {
    int gapped;
    int changed; /* whose pattern of gaps differs from that of the column before */
} gapped_columns;

/* What lies beyond a row's ends is no gap. */
gapped_columns count_gapped_columns(const column_block *block);

#endif
