/* The order of the columns that hold one residue each: those of flanks and of outliers.
 *
 * Any order is the same alignment, but not to Infernal's cmbuild, which by default reads neither
 * "#=GC RF" nor given weights. It takes a row that spans under half of the columns for a fragment,
 * and does not count the gaps beyond a fragment's ends. A column that no second row spans then
 * looks conserved, and its one sequence gets a weight to match (Easel's esl_msaweight_PB). So these
 * columns go where other rows span them:
 *
 *     member    aa-------GGGCAAAGCCC------A----     The longest flank is next to the family.
 *     member    -----uuuuGGACAAAGUCC------Agggg
 *     member    --ccc----GGGCAUAGCCC------A----     Outliers are an insertion near its 3' end,
 *     outlier   --------------------acguac-----     and so get no weight at all.
 */
#ifndef BF_CORE_FLANK_ORDER_H
#define BF_CORE_FLANK_ORDER_H
#include "core/alignment.h"
#include "core/structure.h"

/* Reorders the columns outside `shared`, and returns the new place of every column, or null if
 * memory ran out. An outlier is a row with no residue in `shared`. Nothing moves if rows have
 * columns in common outside it. `pairs` is over the columns as they were. */
int *order_flanks(alignment *rows, row_span shared, const structure *pairs, pool *memory);

#endif
