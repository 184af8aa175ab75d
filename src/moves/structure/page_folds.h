/* The column pairs that the rows' own folds suggest. The scan sums over the rows and ranks a helix
 * as a whole, so it misses what few rows have, and the weak ends of helices. */
#ifndef BF_MOVES_STRUCTURE_PAGE_FOLDS_H
#define BF_MOVES_STRUCTURE_PAGE_FOLDS_H
#include "moves/structure/page_candidates.h"

/* At most so many pairs are listed for each column. */
enum { FOLDED_A_COLUMN = 4 };

typedef struct page_folds page_folds;

page_folds *page_folds_create(const target *posterior, pool *memory);

/* Lists the window's pairs, sorted, and returns their number. The target must have precomputed
 * data. */
int page_folds_pairs(page_folds *self, const alignment *columns, const row_sample *sample,
                     const page_window *window, column_pair *out);

#endif
