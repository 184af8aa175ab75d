#include "core/sparse_build.h"

#include <limits.h>
#include <stdlib.h>
#include <string.h>

bool sparse_builder_init(sparse_builder *self, int size)
{
    *self = (sparse_builder){.words = size / 64 + 1};
    self->pending.start = POOL_NEW(&self->memory, int, size + 1);
    self->sums = POOL_NEW(&self->memory, float, size);
    self->touched = POOL_NEW(&self->memory, uint64_t, self->words);
    return !self->memory.failed;
}

void sparse_builder_free(sparse_builder *self)
{
    free(self->pending.column);
    free(self->pending.value);
    pool_free(&self->memory);
    *self = (sparse_builder){0};
}

static bool make_room_for_row(sparse_builder *self)
{
    const int needed = self->entries + 64 * self->words;
    if (needed <= self->capacity)
        return true;
    if (needed > INT_MAX / 4)
        return false;
    int16_t *column = realloc(self->pending.column, 2 * (size_t)needed * sizeof *column);
    if (column == NULL)
        return false;
    self->pending.column = column;
    float *value = realloc(self->pending.value, 2 * (size_t)needed * sizeof *value);
    if (value == NULL)
        return false;
    self->pending.value = value;
    self->capacity = 2 * needed;
    return true;
}

void sparse_end_row(sparse_builder *self, float cutoff)
{
    if (self->memory.failed || !make_room_for_row(self)) {
        self->memory.failed = true;
        return;
    }
    int entries = self->entries;
    for (int word = 0; word < self->words; word++) {
        for (uint64_t bits = self->touched[word]; bits != 0; bits &= bits - 1) {
            const int column = 64 * word + __builtin_ctzll(bits);
            const float sum = self->sums[column];
            self->sums[column] = 0;
            self->pending.column[entries] = (int16_t)column;
            self->pending.value[entries] = sum;
            entries += sum >= cutoff;
        }
        self->touched[word] = 0;
    }
    self->pending.start[++self->pending.rows] = self->entries = entries;
}

static sparse_matrix allocate(int rows, int entries, pool *memory)
{
    sparse_matrix made = {.rows = rows};
    made.start = POOL_NEW(memory, int, rows + 2); /* one spare, for sparse_transpose */
    made.column = POOL_NEW(memory, int16_t, entries);
    made.value = POOL_NEW(memory, float, entries);
    return memory->failed ? (sparse_matrix){0} : made;
}

sparse_matrix sparse_finish(sparse_builder *self, pool *memory)
{
    memory->failed |= self->memory.failed;
    const sparse_matrix made = allocate(self->pending.rows, self->entries, memory);
    if (made.rows > 0) {
        memcpy(made.start, self->pending.start, ((size_t)made.rows + 1) * sizeof *made.start);
        memcpy(made.column, self->pending.column, (size_t)self->entries * sizeof *made.column);
        memcpy(made.value, self->pending.value, (size_t)self->entries * sizeof *made.value);
    }
    self->pending.rows = self->entries = 0;
    return made;
}

sparse_matrix sparse_copy(const sparse_matrix *from, float cutoff, pool *memory)
{
    int entries = 0;
    for (int k = 0; k < sparse_entries(from); k++)
        entries += from->value[k] >= cutoff;
    const sparse_matrix made = allocate(from->rows, entries, memory);
    entries = 0;
    for (int row = 0; row < made.rows; row++) {
        for (int k = from->start[row]; k < from->start[row + 1]; k++) {
            if (from->value[k] >= cutoff) {
                made.column[entries] = from->column[k];
                made.value[entries++] = from->value[k];
            }
        }
        made.start[row + 1] = entries;
    }
    return made;
}

sparse_matrix sparse_transpose(const sparse_matrix *from, int columns, pool *memory)
{
    const sparse_matrix made = allocate(columns, sparse_entries(from), memory);
    if (made.rows == 0)
        return made;
    /* start[c + 1] first serves as the next free place of row c, and so ends as the row's end. */
    for (int k = 0; k < sparse_entries(from); k++)
        made.start[from->column[k] + 2]++;
    for (int c = 0; c < columns; c++)
        made.start[c + 2] += made.start[c + 1];
    for (int row = 0; row < from->rows; row++) {
        for (int k = from->start[row]; k < from->start[row + 1]; k++) {
            const int place = made.start[from->column[k] + 1]++;
            made.column[place] = (int16_t)row;
            made.value[place] = from->value[k];
        }
    }
    return made;
}
