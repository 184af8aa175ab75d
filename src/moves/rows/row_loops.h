/* The loop scores of the structure, as a function of the path of the row that is out. They depend
 * on the cells of the paired items alone, but on several at once, so the forward sums lack them. */
#ifndef BF_MOVES_ROWS_ROW_LOOPS_H
#define BF_MOVES_ROWS_ROW_LOOPS_H
#include "moves/rows/row_columns.h"

enum { NO_PAIR = -1, MANY_PAIRS = -2 };

typedef struct {
    const row_columns *columns;
    int *inner; /* by pair: the one other pair in the loop that it closes, NO_PAIR or MANY_PAIRS */
    int *outer; /* the reverse of that, or NO_PAIR */
    int *lengths; /* of the row's first k residues, in LENGTH_UNITs */

    int *touched, touched_count; /* pairs */
    bool *is_touched;
} row_loops;

void row_loops_init(row_loops *self, const row_columns *columns, pool *memory);

/* After the columns have read this structure. `scratch` holds a number a column, and one more. */
void row_loops_read(row_loops *self, const structure *pairs, int *scratch);

/* After a row is taken out. */
void row_loops_measure_row(row_loops *self);

/* Chooses the loops that the cells of items `from` to `to` - 1 bear on. */
void row_loops_touch(row_loops *self, int from, int to);

/* Their score on the columns' path. */
double row_loops_score(const row_loops *self);

#endif
