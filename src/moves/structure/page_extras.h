/* Auxiliary-variable step. Besides a page's best candidates, the list holds extras: every present
 * pair, and each other pair with a small probability c. Multiplying an extra pair's weight by 1 / c
 * corrects for that selection, so the draw is exact and any pair can be added or removed. */
#ifndef BF_MOVES_STRUCTURE_PAGE_EXTRAS_H
#define BF_MOVES_STRUCTURE_PAGE_EXTRAS_H
#include "moves/structure/page_candidates.h"

/* Beyond those of `scanned` and `folded`, there are at most so many extras in a window of this
 * width. */
static inline int page_extras_room(int width)
{
    return 4 * width + 64;
}

/* Sets the pairs and boosts of *out. `best` is a part of `scanned`, whose other pairs get a higher
 * chance than the rest. Those of `folded` have a chance of 1. */
void page_extras_draw(const page_window *window, const structure *present, const pair_list *scanned,
                      const pair_list *best, const pair_list *folded, gsl_rng *rng, pair_list *out);

#endif
