#include "summary/reservoir.h"

#include "core/numbers.h"

enum { RESERVOIR_FEWEST = 128, RESERVOIR_RESIDUES = 2000000 };

static void release(kept_sample *sample)
{
    alignment_free(&sample->alignment);
    structure_free(&sample->structure);
}

static void halve(reservoir *self)
{
    for (int k = 0; k < self->count; k++) {
        if (k % 2 == 0)
            self->samples[k / 2] = self->samples[k];
        else
            release(&self->samples[k]);
    }
    self->count = (self->count + 1) / 2;
    self->stride *= 2;
}

static bf_status keep(reservoir *self, const alignment *rows, const structure *pairs, bf_error *err)
{
    kept_sample copy = {0};
    bf_status status = alignment_init(&copy.alignment, rows->rows, rows->columns, err);
    if (status == BF_OK)
        status = structure_init(&copy.structure, rows->columns, rows->columns, err);
    if (status != BF_OK) {
        release(&copy);
        return status;
    }
    alignment_copy(&copy.alignment, rows);
    structure_copy(&copy.structure, pairs);
    self->samples[self->count++] = copy;
    return BF_OK;
}

void reservoir_init(reservoir *self, const family *sequences)
{
    const int affordable = RESERVOIR_RESIDUES / max_int(sequences->residues, 1);
    self->capacity = round_up(clamp_int(affordable, RESERVOIR_FEWEST, RESERVOIR_MOST), 2);
    self->count = 0;
    reservoir_clear(self);
}

void reservoir_clear(reservoir *self)
{
    for (int k = 0; k < self->count; k++)
        release(&self->samples[k]);
    self->count = self->to_skip = 0;
    self->stride = 1;
}

bf_status reservoir_offer(reservoir *self, const state *sample, bf_error *err)
{
    if (self->to_skip > 0) {
        self->to_skip--;
        return BF_OK;
    }
    if (self->count == self->capacity)
        halve(self);
    self->to_skip = self->stride - 1;
    return keep(self, &sample->alignment, &sample->structure, err);
}

bf_status reservoir_merge(reservoir *into, const reservoir *from, bf_error *err)
{
    while (into->stride < from->stride)
        halve(into);
    bf_status status = BF_OK;
    for (int k = 0; k < from->count && status == BF_OK; k += into->stride / from->stride) {
        if (into->count == into->capacity)
            halve(into);
        status = keep(into, &from->samples[k].alignment, &from->samples[k].structure, err);
    }
    return status;
}
