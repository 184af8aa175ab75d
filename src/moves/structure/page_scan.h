/* A first, rough look at every column pair of a window, by complementarity alone. */
#ifndef BF_MOVES_STRUCTURE_PAGE_SCAN_H
#define BF_MOVES_STRUCTURE_PAGE_SCAN_H
#include "moves/structure/page_candidates.h"

typedef struct page_scan page_scan;

page_scan *page_scan_create(const target *posterior, pool *memory);

/* Lists, sorted, about `wanted` and at most `limit` pairs that lie in the best helices, and
 * returns their number. Skips columns in which less than `occupancy` of the rows have a residue,
 * so that a rare insertion does not break a helix. rank[c] numbers the columns that were kept. */
int page_scan_pairs(page_scan *self, const state *at, const row_sample *sample,
                    const page_window *window, double occupancy, int wanted, int limit,
                    column_pair *out, int *rank);

#endif
