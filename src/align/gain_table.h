/* Sparse dynamic programming: the gains of matching the columns of two alignments, and the heaviest
 * increasing subsequence of those matches (Jacobson and Vo 1992). */
#ifndef BF_ALIGN_GAIN_TABLE_H
#define BF_ALIGN_GAIN_TABLE_H
#include "core/pool.h"

/* A column's likely partners lie close together, so they seldom share one of its buckets. */
enum { GAIN_BUCKETS = 16, CHAIN_END = -1 };

typedef struct {
    int column[2];
    double gain;
    int link; /* to another cell: the next in its bucket, later the one before it in a chain */
} gain_cell;

typedef struct {
    int width[2];
    int *buckets;
    gain_cell *cells; /* from 1, so that a link of 0 leads nowhere */
    int count;
} gain_table;

/* With room for so many calls of gain_table_add. Check the pool afterwards. */
gain_table gain_table_make(int first_width, int second_width, size_t additions, pool *memory);

static inline void gain_table_add(gain_table *self, int i, int j, double gain)
{
    int *link = &self->buckets[i * GAIN_BUCKETS + (j & (GAIN_BUCKETS - 1))];
    while (*link != 0 && self->cells[*link].column[1] != j)
        link = &self->cells[*link].link;
    if (*link == 0) {
        *link = self->count++;
        self->cells[*link] = (gain_cell){.column = {i, j}};
    }
    self->cells[*link].gain += gain;
}

/* The cells that rise in both columns and have the greatest summed gain, in order, and then one
 * whose first column is CHAIN_END. Null on failure. */
const gain_cell *gain_table_heaviest_chain(const gain_table *self, pool *memory);

#endif
