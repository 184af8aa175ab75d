#include "moves/alignment/block_choice.h"

#include <math.h>
#include <string.h>

#include "core/numbers.h"
#include "posterior/term.h"

/* Other moves shift the gaps of a few rows. A gap of this many is tried half as often as can be. */
static const double FEW_ROWS = 4;

void block_choice_read(block_choice *self, const alignment *columns)
{
    float *restrict occupancy = self->occupancy;
    const int width = self->width = columns->columns;
    self->rows = columns->rows;
    memset(occupancy, 0, sizeof *occupancy * (size_t)width);
    for (int r = 0; r < columns->rows; r++) {
        const int16_t *row = alignment_row(columns, r);
        for (int c = 0; c < width; c++)
            occupancy[c] += (float)(row[c] != GAP);
    }
    for (int c = 0; c < width; c++)
        occupancy[c] /= (float)columns->rows;
}

static double minority(const block_choice *self, int column)
{
    return min_real(self->occupancy[column], 1 - self->occupancy[column]);
}

static double jump(const block_choice *self, int column, int other)
{
    return fabsf(self->occupancy[column] - self->occupancy[other]);
}

/* Two columns with gaps may have one occupancy and yet different rows. */
static double chance_to_meet(const block_choice *self, int middle)
{
    const double gapped = max_real(minority(self, middle - 1), minority(self, middle));
    return sqrt(max_real(jump(self, middle - 1, middle), 0.3 * gapped));
}

/* With this column, as a block grows by `step`. Among full columns, its mean width is about 2. */
static double chance_to_end(const block_choice *self, int column, int step)
{
    if (column + step < 0 || column + step == self->width)
        return 1;
    return min_real(0.05 + 0.4 * self->occupancy[column] + 0.6 * jump(self, column, column + step),
                    0.8);
}

static double chance_to_keep(const block_choice *self, block_pair blocks)
{
    double sharing = 0;
    for (int c = blocks.start; c < blocks.end; c++)
        sharing = max_real(sharing, self->rows * minority(self, c));
    return sharing * sharing / (sharing * sharing + FEW_ROWS * FEW_ROWS);
}

/* Returns the block's far column. */
static int grow_block(const block_choice *self, int column, int step, gsl_rng *rng)
{
    while (random_unit(rng) >= chance_to_end(self, column, step))
        column += step;
    return column;
}

bool block_choice_draw(const block_choice *self, gsl_rng *rng, block_pair *out)
{
    out->middle = 1 + random_below(rng, self->width - 1);
    const double meeting = chance_to_meet(self, out->middle);
    if (meeting == 0 || random_unit(rng) >= meeting)
        return false;
    out->start = grow_block(self, out->middle - 1, -1, rng);
    out->end = grow_block(self, out->middle, 1, rng) + 1;
    return out->end - out->start <= WIDEST_EDIT && random_unit(rng) < chance_to_keep(self, *out);
}

double block_choice_chance(const block_choice *self, block_pair blocks)
{
    double chance = chance_to_meet(self, blocks.middle);
    for (int c = blocks.start; c < blocks.end; c++) {
        const double ending = chance_to_end(self, c, c < blocks.middle ? -1 : 1);
        chance *= c == blocks.start || c == blocks.end - 1 ? ending : 1 - ending;
    }
    return chance;
}

void block_choice_exchange(block_choice *self, block_pair blocks)
{
    float old[WIDEST_EDIT];
    memcpy(old, self->occupancy + blocks.start, sizeof *old * (size_t)(blocks.end - blocks.start));
    for (int c = blocks.start; c < blocks.end; c++)
        self->occupancy[block_destination(blocks, c)] = old[c - blocks.start];
}
