#include "moves/alignment/realign_counts.h"

#include <math.h>
#include <string.h>

void find_segments(const int *columns, int first, int end, column_segment *segments)
{
    for (int k = first; k < end; segments++) {
        *segments = (column_segment){k, 0, columns[k]};
        for (; k < end &&
               columns[k] == (segments->source == GAP ? GAP : segments->source + segments->length);
             k++)
            segments->length++;
    }
    segments->length = 0;
}

column_counts column_counts_create(const target *posterior, pool *memory)
{
    column_counts self;
    for (int kind = 0; kind < COUNT_KINDS; kind++)
        self.of[kind] = POOL_NEW(memory, int, posterior->max_columns + 2);
    return self;
}

row_set row_set_create(const target *posterior, pool *memory)
{
    return (row_set){POOL_NEW(memory, int, posterior->family->count),
                     POOL_NEW(memory, int, posterior->alignment_scores.link_count), 0, 0};
}

void column_counts_clear(const column_counts *self, int columns)
{
    for (int kind = 0; kind < COUNT_KINDS; kind++)
        memset(self->of[kind], 0, sizeof(int) * (size_t)columns);
}

static void add_row(const column_counts *self, const target *posterior, const alignment *columns,
                    int s, int sign)
{
    const int16_t *row = alignment_row(columns, s);
    const row_span span = alignment_span(columns, s);
    int *restrict present = self->of[COUNT_PRESENT], *restrict staying = self->of[COUNT_STAYING];
    present[span.first] += sign;
    for (int c = span.first + 1; c <= span.last; c++) {
        present[c] += row[c] >= 0 ? sign : 0;
        staying[c] += (row[c] | row[c - 1]) >= 0 ? sign : 0;
    }
    if (posterior->alignment_scores.ends_are_missing) {
        self->of[COUNT_FIRST][span.first] += sign;
        self->of[COUNT_LAST][span.last] += sign;
    }
    if (posterior->length_shares == NULL)
        return;
    const int *shares = posterior->length_shares[s].by_position;
    int *restrict length = self->of[COUNT_LENGTH];
    for (int c = span.first; c <= span.last; c++)
        length[c] += sign * shares[row[c]];
}

/* Adds `cost` where a gap of `row` faces residues of `other` in a column and in the one before. */
static void add_running_gaps(const int16_t *row, const int16_t *other, int from, int end, int cost,
                             int *restrict sums)
{
    for (int c = from; c < end; c++)
        sums[c] += (row[c] & row[c - 1] & ~(other[c] | other[c - 1])) < 0 ? cost : 0;
}

static void add_link(const column_counts *self, const target *posterior, const alignment *columns,
                     int index, int sign)
{
    const sequence_pair *link = &posterior->precomputed->links[index];
    const gap_scores *scores = &posterior->alignment_scores.gaps[index];
    const int inner = sign * reopening_cost(scores, false),
              outer = sign * reopening_cost(scores, true);
    const int ends[] = {link->a, link->b};
    int *sums = self->of[COUNT_REOPENING];
    for (int k = 0; k < 2; k++) {
        const int16_t *row = alignment_row(columns, ends[k]);
        const int16_t *other = alignment_row(columns, ends[1 - k]);
        const row_span span = alignment_span(columns, ends[k]);
        add_running_gaps(row, other, 1, span.first, outer, sums);
        add_running_gaps(row, other, span.first + 1, span.last, inner, sums);
        add_running_gaps(row, other, span.last + 1, columns->columns, outer, sums);
    }
}

void column_counts_add(const column_counts *self, const target *posterior, const alignment *columns,
                       const row_set *set, int sign)
{
    for (int r = 0; r < set->row_count; r++)
        add_row(self, posterior, columns, set->rows[r], sign);
    for (int l = 0; l < set->link_count; l++)
        add_link(self, posterior, columns, set->links[l], sign);
}

/* Sets the counts of an item that depend on the one before, where other columns lie between. */
static void count_across(const target *posterior, const alignment *columns, const row_set *set,
                         column_pair between, uint8_t *residues, const column_counts *out, int item)
{
    int staying = 0, reopening = 0;
    for (int r = 0; r < set->row_count; r++) {
        const int16_t *row = alignment_row(columns, set->rows[r]);
        residues[set->rows[r]] = (row[between.left] != GAP) + (row[between.right] != GAP);
        staying += residues[set->rows[r]] == 2;
    }
    for (int l = 0; l < set->link_count; l++) {
        const sequence_pair *link = &posterior->precomputed->links[set->links[l]];
        if ((residues[link->a] ^ residues[link->b]) != 2)
            continue;
        const row_span span = alignment_span(columns, residues[link->a] == 0 ? link->a : link->b);
        reopening += reopening_cost(&posterior->alignment_scores.gaps[set->links[l]],
                                    between.right < span.first || between.right > span.last);
    }
    out->of[COUNT_STAYING][item] = staying;
    out->of[COUNT_REOPENING][item] = reopening;
}

static void copy_segment(const column_counts *from, int source, const column_counts *to, int first,
                         int length)
{
    for (int kind = 0; kind < COUNT_KINDS; kind++)
        memcpy(to->of[kind] + first, from->of[kind] + source, sizeof(int) * (size_t)length);
    to->of[COUNT_STAYING][first] = to->of[COUNT_REOPENING][first] = 0;
}

void column_counts_gather(const column_counts *self, const target *posterior,
                          const alignment *columns, const row_set *set,
                          const column_segment *segments, uint8_t *scratch,
                          const column_counts *out)
{
    for (const column_segment *segment = segments; segment->length > 0; segment++) {
        copy_segment(self, segment->source, out, segment->first, segment->length);
        if (segment > segments)
            count_across(
                posterior, columns, set,
                (column_pair){segment[-1].source + segment[-1].length - 1, segment->source},
                scratch, out, segment->first);
    }
}

void column_counts_scatter(const column_counts *self, const column_segment *segments, int columns,
                           const column_counts *out)
{
    column_counts_clear(out, columns);
    for (const column_segment *segment = segments; segment->length > 0; segment++)
        copy_segment(self, segment->first, out, segment->source, segment->length);
}
