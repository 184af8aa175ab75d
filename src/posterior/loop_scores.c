#include "posterior/loop_scores.h"

#include <math.h>
#include <string.h>

void loop_scores_add(loop_scores *sum, const loop_scores *added)
{
    for (int size = 0; size <= MAX_HAIRPIN_SIZE; size++)
        sum->hairpin[size] += added->hairpin[size];
    for (int left = 0; left <= MAX_INTERIOR_SIDE; left++)
        for (int right = 0; right <= MAX_INTERIOR_SIDE; right++)
            sum->interior[left][right] += added->interior[left][right];
    for (int depth = 0; depth < LONG_HELIX; depth++)
        sum->short_helix[depth] += added->short_helix[depth];
    sum->branching += added->branching;
    sum->log_span += added->log_span;
    sum->limits.min_hairpin = max_int(sum->limits.min_hairpin, added->limits.min_hairpin);
    sum->shares = added->shares;
}

static void add_row_lengths(const int *shares, const int16_t *row, int width, int *restrict lengths)
{
    for (int c = 0; c < width; c++)
        lengths[c] += shares[row[c]];
}

void measure_columns(const residue_shares *shares, const alignment *columns, int *cumulative_length)
{
    const int width = columns->columns;
    int *lengths = cumulative_length + 1;
    cumulative_length[0] = 0;
    for (int c = 0; c < width; c++)
        lengths[c] = shares == NULL ? LENGTH_UNIT : 0;
    for (int s = 0; shares != NULL && s < columns->rows; s++)
        add_row_lengths(shares[s].by_position, alignment_row(columns, s), width, lengths);
    for (int c = 0; c < width; c++)
        lengths[c] += cumulative_length[c];
}

float log_of_span(int size)
{
    return logf((1 + (float)size / SIZE_STEPS) / USUAL_SPAN);
}

static int next_on_page(const structure *pairs, int after, int page)
{
    int c = after + 1;
    while (pairs->partner[c] == UNPAIRED || pairs->page[c] != page)
        c++;
    return c;
}

closed_loop loop_closed_by(const structure *pairs, const int *cumulative_length, int left)
{
    const int right = pairs->partner[left];
    const int page = pairs->page[left];
    const int inner = next_on_page(pairs, left, page);
    if (inner == right)
        return (closed_loop){.kind = LOOP_HAIRPIN};
    if (next_on_page(pairs, pairs->partner[inner], page) != right)
        return (closed_loop){.kind = LOOP_BRANCHING};
    return loop_between(inner, size_between(cumulative_length, left, inner),
                        size_between(cumulative_length, pairs->partner[inner], right));
}

double loop_scores_sum(const loop_scores *self, const structure *pairs,
                       const int *cumulative_length, int page, int from, int to, int *depth)
{
    /* depth[c] counts the pairs stacked outside the one that opens at c. */
    memset(depth + from, 0, sizeof *depth * (size_t)(to - from));
    double sum = 0;
    for (int c = from; c < to; c++) {
        const int d = pairs->partner[c];
        if (d <= c || d >= to || pairs->page[c] != page)
            continue;
        if (d - c <= self->limits.min_hairpin)
            return -INFINITY;
        const closed_loop loop = loop_closed_by(pairs, cumulative_length, c);
        sum += loop_score(self, loop, size_between(cumulative_length, c, d));
        if (loop_stacks(loop))
            depth[loop.inner] = min_int(depth[c] + 1, LONG_HELIX - 1);
        else
            sum += self->short_helix[depth[c]];
    }
    return sum;
}
