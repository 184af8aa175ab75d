/* An alignment of two lists of items, a fixed and a moved one, as a path: a cell for each fixed
 * item, which says how many moved items are used once its column is done, and whether the last of
 * them is in that column. Fixed item 0, and the one after the last, stand for the two ends.
 * Moved items that are matched with none form an insertion after a fixed item:
 *
 *   fixed item   1 2 - - 3 4
 *   moved item   1 - 2 3 4 -
 *   used         1 1     4 4
 *   matched      y n     y n
 */
#ifndef BF_MOVES_ALIGNMENT_PATH_CELLS_H
#define BF_MOVES_ALIGNMENT_PATH_CELLS_H
#include <stdbool.h>

static inline int cell_of(int used, bool matched)
{
    return 2 * used + matched;
}

static inline int cell_used(int cell)
{
    return cell / 2;
}

static inline bool cell_matched(int cell)
{
    return cell & 1;
}

/* The moved items before the cell's own column. */
static inline int cell_items_before(int cell)
{
    return cell_used(cell) - cell_matched(cell);
}

#endif
