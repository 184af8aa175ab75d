/* The pairs that join a page's best candidates: every present one, and each other one with a small
 * chance c. Given the list, a structure is 1 / c times as likely for each extra that it has, so a
 * draw that weighs extras so is exact, and no pair is stuck for want of being a candidate. */
#ifndef BF_MOVES_STRUCTURE_PAGE_EXTRAS_H
#define BF_MOVES_STRUCTURE_PAGE_EXTRAS_H
#include "moves/structure/page_candidates.h"

/* Beyond those of `scanned`, there are at most so many extras in a window of this width. */
static inline int page_extras_room(int width)
{
    return 4 * width + 64;
}

/* Sets the pairs and boosts of *out. `best` is a part of `scanned`, whose other pairs get a higher
 * chance than the rest. */
void page_extras_draw(const page_window *window, const structure *present, const pair_list *scanned,
                      const pair_list *best, gsl_rng *rng, pair_list *out);

#endif
