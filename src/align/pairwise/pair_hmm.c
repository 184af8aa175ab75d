#include "align/pairwise/pair_hmm.h"

#include <math.h>
#include <string.h>

#include "core/numbers.h"
#include "kernels/strip_sums.h"

/* Each row is scaled to sum to about 1. This is added to every cell, so that none is denormal. It
 * lets an alignment jump from anywhere in one row to anywhere in the next. */
static const double tiny = 1e-150;
static const double most_jumps = 1e-6; /* expected in an alignment, if the sums are to count */

struct hmm_gap_cell {
    per_class down, across;
};

void pair_hmm_init(pair_hmm *self, int longest, bool count_gaps, pool *memory)
{
    const int boundaries = longest + 1;
    const int cells = min_int(boundaries * boundaries, HMM_MAX_CELLS) + STRIP;
    *self = (pair_hmm){0};
    self->low = POOL_NEW(memory, int, boundaries);
    self->high = POOL_NEW(memory, int, boundaries);
    self->offset = POOL_NEW(memory, int, boundaries);
    self->log_scale = POOL_NEW(memory, double, boundaries);
    self->columns = POOL_NEW(memory, struct hmm_column, boundaries + 1);
    self->cells = POOL_NEW(memory, float, cells);
    self->forward = POOL_NEW(memory, double, cells);
    for (int side = 0; side < 2; side++) {
        self->gaps[side] = POOL_NEW(memory, gap_factors, boundaries);
        self->ends.by_row[side] = POOL_NEW(memory, double, boundaries);
        self->ends.by_diagonal[side] = POOL_NEW(memory, double, 2 * boundaries);
        self->ends.first[side] = POOL_NEW(memory, double, longest);
        self->ends.last[side] = POOL_NEW(memory, double, longest);
        if (count_gaps)
            self->gap_counts[side] = POOL_NEW(memory, gap_factors, boundaries);
    }
    if (count_gaps)
        self->forward_gaps = POOL_NEW(memory, struct hmm_gap_cell, cells);
}

/* Returns the number of cells. */
static int join_corners(pair_hmm *self)
{
    const int rows = self->length[0];
    self->low[0] = 0;
    self->high[rows] = self->length[1];
    for (int i = rows; i > 0; i--)
        self->low[i - 1] = min_int(self->low[i - 1], self->low[i]);
    int cells = 0;
    for (int i = 0; i <= rows; i++) {
        if (i > 0)
            self->high[i] = max_int(self->high[i], self->high[i - 1]);
        if (i < rows)
            self->high[i] = max_int(self->high[i], self->low[i + 1]);
        self->offset[i] = cells;
        cells += self->high[i] - self->low[i] + 1;
    }
    return cells;
}

void pair_hmm_lay_out(pair_hmm *self)
{
    if (join_corners(self) <= HMM_MAX_CELLS)
        return;
    const int rows = self->length[0], columns = self->length[1];
    const int reach = HMM_MAX_CELLS / (rows + 1) / 2 - 1;
    for (int i = 0; i <= rows; i++) {
        self->low[i] = max_int(0, i * columns / rows - reach);
        self->high[i] = min_int(columns, i * columns / rows + reach);
    }
    join_corners(self);
}

/* The factors for starting, or for ending, a local alignment in one row. */
typedef struct {
    const double *by_column;
    double factor;
    int edge_column; /* that of b's first residue, or of its last */
    double at_edge;
} row_ends;

/* `unit` is 1 on the row's scale. All factors are 0 for a global alignment. */
static row_ends ends_in_row(const pair_hmm *self, int i, bool at_start, double unit)
{
    const local_ends *ends = &self->ends;
    return (row_ends){ends->by_diagonal[!at_start] + self->length[0] - i,
                      unit * ends->by_row[!at_start][i], at_start ? 1 : self->length[1],
                      unit * ends->at_edge};
}

static inline double end_factor(const row_ends *ends, int j)
{
    return ends->factor * ends->by_column[j] + (j == ends->edge_column ? ends->at_edge : 0);
}

/* The factors for entering row i in a gap, times `scale`. */
static gap_factors skip_factors(const pair_hmm *self, int i, double scale)
{
    const per_class both = {scale, scale};
    return self->skips == NULL || i == 0 || i > self->length[0]
               ? (gap_factors){both, both}
               : (gap_factors){both * self->skips[i].open, both * self->skips[i].extend};
}

/* The row before is multiplied by `scale`. Returns the sum of this one. */
static double forward_row(pair_hmm *self, int i, double scale, double unit)
{
    const row_ends starts = ends_in_row(self, i, true, unit);
    const int low = self->low[i], width = self->high[i] - low + 1;
    const float *odds = pair_hmm_row(self, i);
    const gap_factors across_factors = self->gaps[0][i], *down_factors = self->gaps[1] + low;
    struct hmm_column *columns = self->columns + low;
    const gap_factors skip = skip_factors(self, i, scale);
    struct hmm_gap_cell *kept = self->forward_gaps ? self->forward_gaps + self->offset[i] : NULL;
    double *forward = self->forward + self->offset[i];
    double diagonal = i == 0 ? 1 : low > self->low[i - 1] ? columns[-1].any : 0, sum = 0;
    per_class across = {0};
    for (int k = 0; k < width; k++) {
        const double match =
            odds[k] * scale * diagonal + odds[k] * end_factor(&starts, low + k) + tiny;
        const per_class down = skip.open * down_factors[k].open * columns[k].match +
                               skip.extend * down_factors[k].extend * columns[k].down;
        const double opener = match + both_classes(down), any = opener + both_classes(across);
        diagonal = columns[k].any;
        columns[k] = (struct hmm_column){down, match, {any}};
        forward[k] = match;
        sum += any;
        if (kept != NULL)
            kept[k] = (struct hmm_gap_cell){down, across};
        across = across_factors.open * opener + across_factors.extend * across;
    }
    return sum;
}

/* `down` and `across` are the backward sums of the gaps that leave cell (i, j). */
static void count_gaps(pair_hmm *self, int i, int j, per_class down, per_class across)
{
    const int cell = self->offset[i] + j - self->low[i];
    const struct hmm_gap_cell *here = &self->forward_gaps[cell];
    const double match = self->forward[cell];
    self->gap_counts[1][j].open += match * self->gaps[1][j].open * down;
    self->gap_counts[1][j].extend += here->down * self->gaps[1][j].extend * down;
    self->gap_counts[0][i].open +=
        (match + both_classes(here->down)) * self->gaps[0][i].open * across;
    self->gap_counts[0][i].extend += here->across * self->gaps[0][i].extend * across;
}

/* Here a column's `match` includes its odds. `norm` turns forward x backward into a probability. */
static double backward_row(pair_hmm *self, int i, double scale, double norm, double unit)
{
    const row_ends stops = ends_in_row(self, i, false, unit);
    const int low = self->low[i], width = self->high[i] - low + 1;
    float *cells = pair_hmm_row(self, i);
    const gap_factors across_factors = self->gaps[0][i], *down_factors = self->gaps[1] + low;
    struct hmm_column *columns = self->columns + low;
    const double *forward = self->forward + self->offset[i];
    const gap_factors skip = skip_factors(self, i + 1, scale);
    const bool counting = self->forward_gaps != NULL;
    double diagonal = i == self->length[0]                ? !self->is_local
                      : self->high[i] < self->high[i + 1] ? columns[width].match
                                                          : 0;
    double sum = 0;
    per_class across = {0};
    for (int k = width - 1; k >= 0; k--) {
        const double any = scale * diagonal + tiny;
        const per_class down = columns[k].down;
        const double opener = any + both_classes(across_factors.open * across);
        const double match = opener + both_classes(skip.open * down_factors[k].open * down) +
                             end_factor(&stops, low + k);
        if (counting)
            count_gaps(self, i, low + k, norm * scale * down, norm * across);
        diagonal = columns[k].match;
        columns[k].match = match * cells[k];
        columns[k].down = opener + skip.extend * down_factors[k].extend * down;
        cells[k] = (float)min_real(forward[k] * match * norm + 1e-30, 1);
        sum += match;
        across = any + across_factors.extend * across;
    }
    return sum;
}

static void clear_columns(pair_hmm *self)
{
    memset(self->columns, 0, ((size_t)self->length[1] + 2) * sizeof *self->columns);
}

void pair_hmm_set_borders(pair_hmm *self)
{
    memset(self->cells, 0, ((size_t)self->high[0] + 1) * sizeof *self->cells);
    for (int i = 0; i <= self->length[0] && self->low[i] == 0; i++)
        pair_hmm_row(self, i)[0] = i == 0 && !self->is_local ? 1 : 0;
}

/* 1 on a row's scale. A local alignment can start anywhere, so its rows never scale far below that.
 */
static double unit_at(const pair_hmm *self, double log_scale)
{
    return self->is_local ? exp(-log_scale) : 0;
}

static double log_sum_local(const pair_hmm *self)
{
    const double top = self->log_scale[self->length[0]]; /* the scales only rise */
    double total = 0;
    for (int i = 1; i <= self->length[0]; i++) {
        const row_ends stops = ends_in_row(self, i, false, exp(self->log_scale[i] - top));
        for (int j = max_int(self->low[i], 1); j <= self->high[i]; j++)
            total += self->forward[self->offset[i] + j - self->low[i]] * end_factor(&stops, j);
    }
    return top + log(total);
}

/* What the next row is divided by. */
static double next_scale(const pair_hmm *self, double sum)
{
    return self->is_local ? max_real(sum, 1) : sum;
}

double pair_hmm_forward(pair_hmm *self)
{
    pair_hmm_set_borders(self);
    clear_columns(self);
    double sum = 1, log_scale = 0;
    for (int i = 0; i <= self->length[0]; i++) {
        self->log_scale[i] = log_scale += log(sum);
        sum = next_scale(self, forward_row(self, i, 1 / sum, unit_at(self, log_scale)));
    }
    return self->is_local ? log_sum_local(self)
                          : log_scale + log(self->columns[self->length[1]].any);
}

/* Straight after backward_row(). The norms turn its sums, and the forward ones, into probabilities.
 */
static void count_ends(pair_hmm *self, int i, double backward_norm, double forward_norm)
{
    local_ends *ends = &self->ends;
    const row_ends starts = ends_in_row(self, i, true, backward_norm);
    const row_ends stops = ends_in_row(self, i, false, forward_norm);
    for (int j = max_int(self->low[i], 1); j <= self->high[i]; j++) {
        const double first = self->columns[j].match * end_factor(&starts, j);
        const double last =
            self->forward[self->offset[i] + j - self->low[i]] * end_factor(&stops, j);
        ends->first[0][i - 1] += first;
        ends->first[1][j - 1] += first;
        ends->last[0][i - 1] += last;
        ends->last[1][j - 1] += last;
    }
}

static void clear_counts(pair_hmm *self)
{

    for (int side = 0; side < 2; side++) {
        const size_t length = (size_t)self->length[side];
        memset(self->ends.first[side], 0, length * sizeof(double));
        memset(self->ends.last[side], 0, length * sizeof(double));
        if (self->forward_gaps != NULL)
            memset(self->gap_counts[side], 0, (length + 1) * sizeof(gap_factors));
    }
}

double pair_hmm_run(pair_hmm *self)
{
    const double log_total = pair_hmm_forward(self);
    clear_counts(self);
    clear_columns(self);
    double sum = 1, log_scale = 0, jumps = 0;
    for (int i = self->length[0]; i >= 0; i--) {
        log_scale += log(sum);
        const double norm = exp(self->log_scale[i] + log_scale - log_total);
        sum = next_scale(self, backward_row(self, i, 1 / sum, norm, unit_at(self, log_scale)));
        jumps += tiny * sum * norm;
        if (self->is_local && i > 0)
            count_ends(self, i, exp(log_scale - log_total), exp(self->log_scale[i] - log_total));
    }
    self->out_of_range = !self->is_local && jumps > most_jumps;
    return log_total;
}
