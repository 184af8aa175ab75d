#include "align/gain_table.h"

#include "core/numbers.h"

gain_table gain_table_make(int first_width, int second_width, size_t additions, pool *memory)
{
    const double cells = min_real((double)additions, (double)first_width * second_width);
    return (gain_table){.width = {first_width, second_width},
                        .buckets = POOL_NEW(memory, int, (size_t)first_width *GAIN_BUCKETS),
                        .cells = POOL_NEW(memory, gain_cell, cells + 1),
                        .count = 1};
}

/* By the first column, and otherwise in the order of adding. `next` is zero. */
static void sort_cells(const gain_table *self, int *next, gain_cell *sorted)
{
    next[0] = 1;
    for (int k = 1; k < self->count; k++)
        next[self->cells[k].column[0] + 1]++;
    for (int i = 0; i < self->width[0]; i++)
        next[i + 1] += next[i];
    for (int k = 1; k < self->count; k++)
        sorted[next[self->cells[k].column[0]]++] = self->cells[k];
}

/* Gives each cell the gain of the heaviest chain that ends in it, and returns the best cell.
 * `best` is a Fenwick tree over the second column. */
static int weigh_chains(gain_cell *cells, int count, int *best, int width)
{
    int last = 0;
    for (int row = 1, end = 1; row < count; row = end) {
        for (; end < count && cells[end].column[0] == cells[row].column[0]; end++) {
            int before = 0;
            for (int at = cells[end].column[1]; at > 0; at &= at - 1)
                if (cells[best[at]].gain > cells[before].gain)
                    before = best[at];
            cells[end].link = before;
            cells[end].gain += cells[before].gain;
        }
        for (int k = row; k < end; k++) {
            /* Each node on the way covers the one before, so the update stops at the first that is
             * already as good. */
            for (int at = cells[k].column[1] + 1;
                 at <= width && cells[k].gain > cells[best[at]].gain; at += at & -at)
                best[at] = k;
            if (cells[k].gain > cells[last].gain)
                last = k;
        }
    }
    return last;
}

const gain_cell *gain_table_heaviest_chain(const gain_table *self, pool *memory)
{
    gain_cell *cells = POOL_NEW(memory, gain_cell, self->count + 1);
    int *next = POOL_NEW(memory, int, self->width[0] + 1);
    int *best = POOL_NEW(memory, int, self->width[1] + 1);
    if (memory->failed)
        return NULL;
    sort_cells(self, next, cells);
    /* The chain is gathered at the end of the array, over cells that it has passed. */
    gain_cell *chain = cells + self->count;
    chain->column[0] = CHAIN_END;
    for (int k = weigh_chains(cells, self->count, best, self->width[1]); k != 0; k = chain->link)
        *--chain = cells[k];
    return chain;
}
