#include "core/state.h"

bf_status state_init(state *self, int sequences, int capacity, bf_error *err)
{
    *self = (state){0};
    bf_status status = alignment_init(&self->alignment, sequences, capacity, err);
    if (status == BF_OK)
        status = structure_init(&self->structure, 0, capacity, err);
    if (status == BF_OK)
        status = tree_init(&self->tree, sequences, err);
    if (status != BF_OK)
        state_free(self);
    return status;
}

void state_free(state *self)
{
    alignment_free(&self->alignment);
    structure_free(&self->structure);
    tree_free(&self->tree);
}

void state_copy(state *to, const state *from)
{
    alignment_copy(&to->alignment, &from->alignment);
    structure_copy(&to->structure, &from->structure);
    tree_copy(&to->tree, &from->tree);
}
