#include "posterior/terms/gap_counts.h"

#include "core/numbers.h"

static uint64_t bits_below(const column_block *self, int column)
{
    return (1ULL << clamp_int(column - self->start + 1, 0, self->end - self->start + 1)) - 1;
}

column_block column_block_read(const alignment *columns, int start, int end, row_bits *rows)
{
    end = min_int(min_int(end, columns->columns), start + BLOCK_COLUMNS);
    const column_block block = {columns, start, end, rows};
    const int first = max_int(start - 1, 0);
    for (int s = 0; s < columns->rows; s++) {
        const int16_t *row = alignment_row(columns, s);
        const row_span span = alignment_span(columns, s);
        uint64_t present = 0;
        for (int c = end - 1; c >= first; c--)
            present = 2 * present + (row[c] != GAP);
        rows[s] = (row_bits){present << (first - start + 1),
                             bits_below(&block, span.last + 1) & ~bits_below(&block, span.first)};
    }
    return block;
}

/* Adds the gaps of `row` that face residues of `other`. */
static void add_gaps(row_bits row, row_bits other, gap_counts *counts)
{
    const uint64_t gaps = other.present & ~row.present;
    for (uint64_t opens = gaps & ~(gaps << 1) & ~1ULL; opens != 0; opens &= opens - 1) {
        const bool is_inner = (opens & -opens & row.within) != 0;
        counts->opens += is_inner;
        counts->end_opens += !is_inner;
    }
}

gap_counts count_gaps(const column_block *block, int a, int b)
{
    gap_counts counts = {0};
    add_gaps(block->rows[a], block->rows[b], &counts);
    add_gaps(block->rows[b], block->rows[a], &counts);
    return counts;
}

gapped_columns count_gapped_columns(const column_block *block)
{
    uint64_t gapped = 0, changed = 0;
    for (int s = 0; s < block->columns->rows; s++) {
        const uint64_t gaps = block->rows[s].within & ~block->rows[s].present;
        gapped |= gaps;
        changed |= gaps ^ gaps << 1;
    }
    return (gapped_columns){__builtin_popcountll(gapped >> 1),
                            __builtin_popcountll((changed & bits_below(block, block->end)) >> 1)};
}
