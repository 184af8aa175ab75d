/* The sums of pair_hmm.c with a scale for each cell. That holds any range, but is several times
 * slower. */
#include <math.h>

#include "align/pairwise/pair_hmm.h"
#include "core/numbers.h"

static const struct hmm_column no_column = {.log_scale = -INFINITY};

static void clear_columns(pair_hmm *self)
{
    for (int j = 0; j <= self->length[1] + 1; j++)
        self->columns[j] = no_column;
}

/* Puts the three neighbours of a cell on the scale of the largest, and returns its log. */
static double common_scale(const double log_scales[3], double factors[3])
{
    const double top = max_real(log_scales[0], max_real(log_scales[1], log_scales[2]));
    for (int k = 0; k < 3; k++)
        factors[k] = exp(log_scales[k] - top);
    return top;
}

enum { DIAGONAL, DOWN, ACROSS };

/* Each cell is scaled so that `any` is 1. `forward` gets the log of the sum before each match. */
static void forward_row(pair_hmm *self, int i)
{
    const int low = self->low[i], width = self->high[i] - low + 1;
    const float *odds = pair_hmm_row(self, i);
    const gap_factors across_factors = self->gaps[0][i], *down_factors = self->gaps[1] + low;
    struct hmm_column *columns = self->columns + low;
    double *forward = self->forward + self->offset[i];
    double from[3] = {i == 0                   ? 0
                      : low > self->low[i - 1] ? columns[-1].log_scale
                                               : -INFINITY,
                      [ACROSS] = -INFINITY};
    per_class across = {0};
    for (int k = 0; k < width; k++) {
        double factors[3];
        from[DOWN] = columns[k].log_scale;
        const double top = common_scale(from, factors);
        const double match = odds[k] * factors[DIAGONAL];
        const per_class down = factors[DOWN] * (down_factors[k].open * columns[k].match +
                                                down_factors[k].extend * columns[k].down);
        across *= factors[ACROSS];
        const double opener = match + both_classes(down), any = opener + both_classes(across);
        forward[k] = from[DIAGONAL];
        from[DIAGONAL] = from[DOWN];
        from[ACROSS] = top + log(any);
        columns[k] = (struct hmm_column){down / any, match / any, {.log_scale = from[ACROSS]}};
        across = (across_factors.open * opener + across_factors.extend * across) / any;
    }
}

/* Each cell is scaled so that the sum after a match in it is 1. */
static void backward_row(pair_hmm *self, int i, double log_total)
{
    const int low = self->low[i], width = self->high[i] - low + 1;
    float *cells = pair_hmm_row(self, i);
    const gap_factors across_factors = self->gaps[0][i], *down_factors = self->gaps[1] + low;
    struct hmm_column *columns = self->columns + low;
    const double *forward = self->forward + self->offset[i];
    struct hmm_column diagonal = i == self->length[0] ? (struct hmm_column){.match = 1}
                                 : self->high[i] < self->high[i + 1] ? columns[width]
                                                                     : no_column;
    double log_scale = -INFINITY;
    per_class across = {0};
    for (int k = width - 1; k >= 0; k--) {
        double factors[3];
        const double top =
            common_scale((double[]){diagonal.log_scale, columns[k].log_scale, log_scale}, factors);
        const double any = factors[DIAGONAL] * diagonal.match;
        const per_class down = factors[DOWN] * columns[k].down;
        across *= factors[ACROSS];
        const double opener = any + both_classes(across_factors.open * across);
        const double match = opener + both_classes(down_factors[k].open * down);
        diagonal = columns[k];
        log_scale = top + log(match);
        columns[k] = (struct hmm_column){
            (opener + down_factors[k].extend * down) / match, cells[k], {.log_scale = log_scale}};
        cells[k] = (float)min_real(cells[k] * exp(forward[k] + log_scale - log_total), 1);
        across = (any + across_factors.extend * across) / match;
    }
}

double pair_hmm_run_wide(pair_hmm *self)
{
    pair_hmm_set_borders(self);
    clear_columns(self);
    for (int i = 0; i <= self->length[0]; i++)
        forward_row(self, i);
    const double log_total = self->columns[self->length[1]].log_scale;
    clear_columns(self);
    for (int i = self->length[0]; i >= 0; i--)
        backward_row(self, i, log_total);
    return log_total;
}
