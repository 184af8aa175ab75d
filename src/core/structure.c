#include "core/structure.h"

#include <stdlib.h>
#include <string.h>

#include "core/alignment.h"

bf_status structure_init(structure *self, int length, int capacity, bf_error *err)
{
    *self = (structure){.capacity = capacity};
    self->partner = calloc((size_t)capacity + 1, sizeof *self->partner);
    self->page = calloc((size_t)capacity + 1, 1);
    if (self->partner == NULL || self->page == NULL) {
        structure_free(self);
        return error_memory(err);
    }
    structure_clear(self, length);
    return BF_OK;
}

void structure_free(structure *self)
{
    free(self->partner);
    free(self->page);
    *self = (structure){0};
}

void structure_clear(structure *self, int length)
{
    self->length = length;
    for (int i = 0; i < length; i++)
        self->partner[i] = UNPAIRED;
    memset(self->page, 0, (size_t)length);
}

void structure_copy(structure *to, const structure *from)
{
    to->length = from->length;
    memcpy(to->partner, from->partner, sizeof(int) * from->length);
    memcpy(to->page, from->page, (size_t)from->length);
}

bool structure_equal(const structure *a, const structure *b)
{
    return a->length == b->length && memcmp(a->partner, b->partner, sizeof(int) * a->length) == 0 &&
           memcmp(a->page, b->page, (size_t)a->length) == 0;
}

int structure_pair_count(const structure *self)
{
    int count = 0;
    for (int i = 0; i < self->length; i++)
        count += self->partner[i] > i;
    return count;
}

bool structure_crosses(const structure *self, int i, int j, int page)
{
    for (int k = i + 1; k < j; k++) {
        const int mate = self->partner[k];
        if (mate != UNPAIRED && self->page[k] == page && (mate < i || mate > j))
            return true;
    }
    return false;
}

void structure_project(const structure *columns, const int16_t *row, structure *out)
{
    out->length = 0;
    for (int c = 0; c < columns->length; c++) {
        if (row[c] == GAP)
            continue;
        const int mate = columns->partner[c];
        const bool paired = mate != UNPAIRED && row[mate] != GAP;
        out->partner[out->length] = paired ? row[mate] : UNPAIRED;
        out->page[out->length++] = paired ? columns->page[c] : 0;
    }
}

void structure_carry(const structure *from, const int *new_site, int length, structure *to)
{
    structure_clear(to, length);
    for (int i = 0; i < from->length; i++) {
        const int j = from->partner[i];
        if (j > i && new_site[i] >= 0 && new_site[j] >= 0)
            structure_pair(to, new_site[i], new_site[j], from->page[i]);
    }
}
