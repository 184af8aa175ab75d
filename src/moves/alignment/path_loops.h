/* The loop scores of the structure, as a function of a path (moves/alignment/path_cells.h). They
 * depend on the cells of the paired items alone, but on several at once, so the sums that draw a
 * path lack them. Pairs are numbered by their 5' columns, and pair k has the ends 2 k and 2 k + 1.
 */
#ifndef BF_MOVES_ALIGNMENT_PATH_LOOPS_H
#define BF_MOVES_ALIGNMENT_PATH_LOOPS_H
#include "moves/alignment/path_cells.h"
#include "posterior/target.h"

enum { NO_PAIR = -1, MANY_PAIRS = -2 };

typedef struct {
    const target *target;
    int pair_count;
    uint8_t *pages; /* by pair */
    int *inner;  /* by pair: the one other pair in the loop that it closes, NO_PAIR or MANY_PAIRS */
    int *outer;  /* the reverse of that, or NO_PAIR */
    int *end_of; /* by column of the structure that was read: its end, or UNPAIRED */

    /* The caller fills these. */
    int *item_of;                       /* by end */
    int *fixed_lengths, *moved_lengths; /* of each side's first k items, in LENGTH_UNITs */

    int *touched, touched_count; /* pairs */
    bool *is_touched;
} path_loops;

void path_loops_init(path_loops *self, const target *posterior, pool *memory);

/* `scratch` holds a number a column, and one more. */
void path_loops_read(path_loops *self, const structure *pairs, int *scratch);

/* Chooses the loops that the cells of a pair bear on, beside those chosen since the last reset. */
void path_loops_touch(path_loops *self, int pair);
void path_loops_reset(path_loops *self);

/* The score of the chosen loops. */
double path_loops_score(const path_loops *self, const int *path);

/* Of the fixed items strictly between two ends. */
static inline int path_loops_fixed_length(const path_loops *self, int left, int right)
{
    return self->fixed_lengths[self->item_of[right] - 1] - self->fixed_lengths[self->item_of[left]];
}

#endif
