#include "align/pairwise/strip_builder.h"

#include <endian.h>
#include <limits.h>
#include <string.h>

#include "core/numbers.h"

bool strip_builder_init(strip_builder *self, int size)
{
    *self = (strip_builder){.kernels = strip_sums_for(cpu_best_level()), .words = size / 64 + 1};
    self->sums = POOL_NEW(&self->memory, float, STRIP *size);
    self->left = POOL_NEW(&self->memory, float, STRIP *size);
    self->in_sums = POOL_NEW(&self->memory, uint8_t, 64 * self->words);
    self->in_left = POOL_NEW(&self->memory, uint64_t, self->words);
    return !self->memory.failed;
}

void strip_builder_free(strip_builder *self)
{
    pool_free(&self->memory);
    *self = (strip_builder){0};
}

void strip_add(strip_builder *self, const sparse_matrix *from, float factor)
{
    for (int lane = 0; lane < min_int(STRIP, from->rows - self->first_row); lane++) {
        const int *start = from->start + self->first_row + lane;
        for (int k = start[0], end = start[1]; k < end; k++) {
            self->sums[from->column[k] * STRIP + lane] += factor * from->value[k];
            self->in_sums[from->column[k]] = 1;
        }
    }
}

void strip_add_product(strip_builder *self, const sparse_matrix *left, const sparse_matrix *right,
                       float factor)
{
    for (int lane = 0; lane < min_int(STRIP, left->rows - self->first_row); lane++) {
        const int *start = left->start + self->first_row + lane;
        for (int k = start[0], end = start[1]; k < end; k++) {
            const int column = left->column[k];
            self->left[column * STRIP + lane] = factor * left->value[k];
            self->in_left[column >> 6] |= (uint64_t)1 << (column & 63);
        }
    }
    self->kernels->times_sparse(self->sums, self->in_sums, self->left, self->in_left, self->words,
                                right);
}

static void keep_column(strip_builder *self, int column, float cutoff)
{
    const float *sums = self->sums + column * STRIP;
    for (unsigned lanes = self->kernels->at_least(sums, cutoff); lanes != 0; lanes &= lanes - 1) {
        const int lane = __builtin_ctz(lanes);
        sparse_add(&self->ended, self->first_row + lane, column, sums[lane]);
    }
}

void strip_end_within(strip_builder *self, float cutoff, int first, int end)
{
    for (int eight = 0; eight < 64 * self->words; eight += 8) {
        uint64_t flags;
        memcpy(&flags, self->in_sums + eight, sizeof flags);
        memset(self->in_sums + eight, 0, sizeof flags);
        for (flags = le64toh(flags); flags != 0; flags &= flags - 1) {
            const int column = eight + __builtin_ctzll(flags) / 8;
            if (column >= first && column < end)
                keep_column(self, column, cutoff);
            memset(self->sums + column * STRIP, 0, STRIP * sizeof *self->sums);
        }
    }
    self->first_row += STRIP;
}

void strip_end(strip_builder *self, float cutoff)
{
    strip_end_within(self, cutoff, 0, INT_MAX);
}

sparse_matrix strip_finish(strip_builder *self, int rows, pool *memory)
{
    self->first_row = 0;
    return sparse_finish(&self->ended, rows, memory);
}
