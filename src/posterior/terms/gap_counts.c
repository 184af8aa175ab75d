#include "posterior/terms/gap_counts.h"

#include <string.h>

#include "core/numbers.h"

column_range column_range_of(const alignment *columns, int start, int end, int *scratch)
{
    row_span *spans = (row_span *)scratch;
    for (int s = 0; s < columns->rows; s++)
        spans[s] = alignment_span(columns, s);
    return (column_range){columns, start, min_int(end, columns->columns), spans,
                          (int *)(spans + columns->rows)};
}

/* Adds the gaps of sequence `s` that face residues of `facing`. */
static void add_gaps(const column_range *range, int s, int facing, gap_counts *counts)
{
    const int16_t *row = alignment_row(range->columns, s);
    const int16_t *other = alignment_row(range->columns, facing);
    const row_span span = range->spans[s];
    for (int c = range->start; c < min_int(span.first, range->end); c++)
        counts->end_opens += other[c] != GAP && (c == 0 || other[c - 1] == GAP);
    for (int c = max_int(span.last + 1, range->start); c < range->end; c++)
        counts->end_opens += other[c] != GAP && (row[c - 1] != GAP || other[c - 1] == GAP);
    /* The sign bit of row & ~other marks such a gap. */
    uint16_t opens = 0;
    const int end = min_int(span.last, range->end);
    for (int c = max_int(span.first + 1, range->start); c < end; c++)
        opens += (uint16_t)(row[c] & ~other[c] & ~(row[c - 1] & ~other[c - 1])) >> 15;
    counts->opens += opens;
}

gap_counts count_gaps(const column_range *range, int a, int b)
{
    gap_counts counts = {0};
    add_gaps(range, a, b, &counts);
    add_gaps(range, b, a, &counts);
    return counts;
}

gapped_columns count_gapped_columns(const column_range *range)
{
    /* Sign bits mark the columns with a gap, and those that differ from the one before. */
    const alignment *columns = range->columns;
    const int start = range->start, width = range->end - start;
    int *gapped = range->scratch;
    int *changed = gapped + width;
    memset(gapped, 0, sizeof *gapped * 2 * (size_t)width);
    for (int s = 0; s < columns->rows; s++) {
        const int16_t *row = alignment_row(columns, s) + start;
        const row_span span = range->spans[s];
        const int end = min_int(span.last + 1 - start, width);
        for (int c = max_int(span.first + 1 - start, 0); c < end; c++) {
            gapped[c] |= row[c];
            changed[c] |= row[c] ^ row[c - 1];
        }
    }
    gapped_columns counts = {0};
    for (int c = 0; c < width; c++) {
        counts.gapped += gapped[c] < 0;
        counts.changed += changed[c] < 0;
    }
    return counts;
}
