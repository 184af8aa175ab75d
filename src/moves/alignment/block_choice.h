/* Chooses two neighbouring blocks of columns whose gap patterns are worth exchanging. They tend to
 * meet and to end where the occupancy jumps, so that one of them is a whole insertion. */
#ifndef BF_MOVES_ALIGNMENT_BLOCK_CHOICE_H
#define BF_MOVES_ALIGNMENT_BLOCK_CHOICE_H
#include "core/alignment.h"
#include "core/random.h"

/* The blocks are the columns from `start` and from `middle`, up to `end`. */
typedef struct {
    int start, middle, end;
} block_pair;

/* Where a column's pattern goes. */
static inline int block_destination(block_pair blocks, int column)
{
    if (column < blocks.start || column >= blocks.end)
        return column;
    return column < blocks.middle ? column + (blocks.end - blocks.middle)
                                  : column - (blocks.middle - blocks.start);
}

static inline block_pair blocks_exchanged(block_pair blocks)
{
    return (block_pair){blocks.start, block_destination(blocks, blocks.start), blocks.end};
}

typedef struct {
    int rows, width;
    float *occupancy; /* by column: the share of the rows that have a residue */
} block_choice;

void block_choice_read(block_choice *self, const alignment *columns);

/* Needs two columns. False if it chooses none; else both together fit WIDEST_EDIT. */
bool block_choice_draw(const block_choice *self, gsl_rng *rng, block_pair *out);

/* The chance of that draw, up to a factor that their exchange does not alter. */
double block_choice_chance(const block_choice *self, block_pair blocks);

void block_choice_exchange(block_choice *self, block_pair blocks);

#endif
