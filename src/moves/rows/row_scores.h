/* All that the row that is out scores in a stretch of items, but for the loops. Two items that keep
 * their cells bound the stretch, and the mates of its paired items keep theirs too. */
#ifndef BF_MOVES_ROWS_ROW_SCORES_H
#define BF_MOVES_ROWS_ROW_SCORES_H
#include "moves/chain.h"
#include "moves/rows/row_columns.h"

typedef struct row_scores row_scores;

row_scores *row_scores_create(const row_columns *columns, pool *memory);

/* After a row is taken out. `kept` has the columns' sites. */
void row_scores_prepare(row_scores *self, const markov_chain *chain, partials *kept);

/* The forward sums of the items between `from` and `to`, until the next call. The factors have an
 * entry for `to` as well. Null if the stretch leaves no choice, or is too large. */
const row_stretch *row_scores_sum(row_scores *self, int from, int to);

#endif
