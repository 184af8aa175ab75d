#include "screen/reduction.h"

#include "screen/near_copies.h"

static void embedding_init(embedding *self, const family *whole, bool has_flanks, pool *memory)
{
    *self = (embedding){.whole = whole,
                        .origin = POOL_NEW(memory, int, whole->count),
                        .stand_in = POOL_NEW(memory, int, whole->count),
                        .position = POOL_NEW(memory, int16_t *, whole->count),
                        .has_flanks = has_flanks};
}

/* Makes a stretch of the whole the part's sequence `index`. */
static void add_origin(embedding *self, excerpt stretch, int index, pool *memory)
{
    const int s = stretch.sequence, length = self->whole->sequences[s].length;
    self->origin[index] = s;
    self->stand_in[s] = index;
    self->position[s] = POOL_NEW(memory, int16_t, length);
    for (int i = 0; i < length && !memory->failed; i++)
        self->position[s][i] =
            (int16_t)(i >= stretch.from && i < stretch.to ? i - stretch.from : GAP);
}

static bf_status embedding_finish(embedding *self, const excerpt *stretches, int count,
                                  bf_error *err)
{
    for (int s = 0; s < self->whole->count; s++)
        for (int i = 0; i < self->whole->sequences[s].length; i++)
            self->unplaced += self->stand_in[s] < 0 || self->position[s][i] == GAP;
    self->is_identity = count == self->whole->count && self->unplaced == 0;
    return family_of_excerpts(&self->part, self->whole, stretches, count, err);
}

static bf_status take_members(reduction *self, const screened_sequence *screened,
                              excerpt *stretches, bf_error *err)
{
    embedding *members = &self->members;
    int count = 0;
    for (int s = 0; s < members->whole->count; s++) {
        members->stand_in[s] = -1;
        if (screened[s].role != ROLE_MEMBER)
            continue;
        stretches[count] = (excerpt){s, screened[s].from, screened[s].to, false};
        add_origin(members, stretches[count], count, &self->memory);
        count++;
    }
    return self->memory.failed ? error_memory(err)
                               : embedding_finish(members, stretches, count, err);
}

/* Leaves the core's stretches of the input in `in_input`, which had the members'. */
static bf_status take_core(reduction *self, const screened_sequence *screened, excerpt *in_input,
                           bf_error *err)
{
    const embedding *members = &self->members;
    const sequence *trimmed = members->part.sequences;
    embedding *core = &self->core;
    embedding_init(core, &members->part, false, &self->memory);
    excerpt *stretches = POOL_NEW(&self->memory, excerpt, members->part.count);
    self->sure = POOL_NEW(&self->memory, excerpt, members->part.count);
    int count = 0;
    for (int m = 0; m < members->part.count && !self->memory.failed; m++) {
        const screened_sequence *own = &screened[members->origin[m]];
        if (own->representative != members->origin[m])
            continue;
        in_input[count] = in_input[m];
        self->sure[count] =
            (excerpt){count, own->sure_from - own->from, own->sure_to - own->from, false};
        stretches[count] = (excerpt){m, 0, trimmed[m].length, false};
        add_origin(core, stretches[count], count, &self->memory);
        count++;
    }
    for (int m = 0; m < members->part.count && !self->memory.failed; m++) {
        const int leader = members->stand_in[screened[members->origin[m]].representative];
        if (leader == m)
            continue;
        core->stand_in[m] = core->stand_in[leader];
        core->position[m] = near_copy_align(&trimmed[m], &trimmed[leader], &self->memory);
        if (core->position[m] == NULL && !self->memory.failed)
            return error_set(err, BF_ERR_INPUT,
                             "the stored screening is damaged: '%s' is no near copy of '%s'",
                             trimmed[m].name, trimmed[leader].name);
    }
    return self->memory.failed ? error_memory(err) : embedding_finish(core, stretches, count, err);
}

bf_status reduction_init(reduction *self, const family *input, const knowledge *known,
                         const screening *screened, bf_error *err)
{
    *self = (reduction){0};
    screening all = {0};
    bf_status status = screened == NULL ? screening_keep_all(input, &all, err) : BF_OK;
    const screened_sequence *roles = screened == NULL ? all.sequences : screened->sequences;
    embedding_init(&self->members, input, true, &self->memory);
    excerpt *stretches = POOL_NEW(&self->memory, excerpt, input->count);
    if (status == BF_OK)
        status =
            self->memory.failed ? error_memory(err) : take_members(self, roles, stretches, err);
    if (status == BF_OK)
        status = take_core(self, roles, stretches, err);
    if (status == BF_OK)
        status =
            knowledge_of_excerpts(&self->knowledge, known, stretches, self->core.part.count, err);
    screening_free(&all);
    return status;
}

void reduction_free(reduction *self)
{
    family_free(&self->members.part);
    family_free(&self->core.part);
    knowledge_free(&self->knowledge);
    pool_free(&self->memory);
    *self = (reduction){0};
}

int reduction_offset(const reduction *self, int member)
{
    const int16_t *position = self->members.position[self->members.origin[member]];
    int offset = 0;
    while (position[offset] == GAP)
        offset++;
    return offset;
}

bf_status reduced_state_of_input(reduced_state *self, const reduction *families, const state *input,
                                 bf_error *err)
{
    self->input = input;
    const bf_status status =
        embedding_restrict(&families->members, input, &self->rooms[0], &self->members, err);
    return status == BF_OK ? embedding_restrict(&families->core, self->members, &self->rooms[1],
                                                &self->core, err)
                           : status;
}

bf_status reduced_state_of_core(reduced_state *self, const reduction *families, const state *core,
                                bf_error *err)
{
    self->core = core;
    const bf_status status = embedding_expand(&families->core, core, COLUMNS_SHARED,
                                              &self->rooms[0], &self->members, err);
    return status == BF_OK ? embedding_expand(&families->members, self->members, COLUMNS_APART,
                                              &self->rooms[1], &self->input, err)
                           : status;
}

void reduced_state_free(reduced_state *self)
{
    state_free(&self->rooms[0]);
    state_free(&self->rooms[1]);
}
