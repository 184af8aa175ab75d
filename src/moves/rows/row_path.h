/* Paths through the forward sums of a stretch. Cells are indexed by its items, from 0. */
#ifndef BF_MOVES_ROWS_ROW_PATH_H
#define BF_MOVES_ROWS_ROW_PATH_H
#include "core/random.h"
#include "kernels/row_sums.h"

/* Draws the cells of items 1 to the last by a stochastic traceback. Where it meets the present path
 * it leaves that if it can, by a Metropolised Gibbs step (Liu 1996). Each patch of cells in which
 * the two paths differ is then, by itself, a step that is reversible under the paths' weights. */
void row_path_draw(const row_stretch *stretch, const int *present, gsl_rng *rng, int *drawn);

/* ln of the drawn path's weight over the present one's, from the cells of items `from` to `to` - 1.
 * NaN if either passes a sum that is too small to be trusted. */
double row_path_log_ratio(const row_stretch *stretch, const int *present, const int *drawn,
                          int from, int to);

#endif
