#include "core/sparse_build.h"

#include <limits.h>
#include <stdlib.h>

struct sparse_entry {
    int16_t row, column;
    float value;
};

void sparse_add(sparse_builder *self, int row, int column, float value)
{
    if (self->count == self->capacity) {
        const size_t capacity = 2 * (size_t)self->capacity + 1024;
        struct sparse_entry *entries =
            capacity < INT_MAX ? realloc(self->entries, capacity * sizeof *entries) : NULL;
        if (entries == NULL) {
            self->failed = true;
            return;
        }
        self->entries = entries;
        self->capacity = (int)capacity;
    }
    self->entries[self->count++] = (struct sparse_entry){(int16_t)row, (int16_t)column, value};
}

/* A counting sort. Each row is filled from its end, so that its place ends as its start. */
static void sort_by_row(const sparse_builder *self, const sparse_matrix *out)
{
    const struct sparse_entry *entries = self->entries;
    for (int k = 0; k < self->count; k++)
        out->start[entries[k].row]++;
    for (int row = 0; row < out->rows; row++)
        out->start[row + 1] += out->start[row];
    for (int k = self->count - 1; k >= 0; k--) {
        const int place = --out->start[entries[k].row];
        out->column[place] = entries[k].column;
        out->value[place] = entries[k].value;
    }
}

sparse_matrix sparse_finish(sparse_builder *self, int rows, pool *memory)
{
    const sparse_matrix made = {rows, POOL_NEW(memory, int, rows + 1),
                                POOL_NEW(memory, int16_t, self->count),
                                POOL_NEW(memory, float, self->count)};
    memory->failed |= self->failed;
    if (!memory->failed)
        sort_by_row(self, &made);
    free(self->entries);
    *self = (sparse_builder){0};
    return memory->failed ? (sparse_matrix){0} : made;
}

sparse_matrix sparse_copy(const sparse_matrix *from, float cutoff, pool *memory)
{
    sparse_builder builder = {0};
    for (int row = 0; row < from->rows; row++)
        for (int k = from->start[row]; k < from->start[row + 1]; k++)
            if (from->value[k] >= cutoff)
                sparse_add(&builder, row, from->column[k], from->value[k]);
    return sparse_finish(&builder, from->rows, memory);
}

sparse_matrix sparse_transpose(const sparse_matrix *from, int columns, pool *memory)
{
    sparse_builder builder = {0};
    for (int row = 0; row < from->rows; row++)
        for (int k = from->start[row]; k < from->start[row + 1]; k++)
            sparse_add(&builder, from->column[k], row, from->value[k]);
    return sparse_finish(&builder, columns, memory);
}
