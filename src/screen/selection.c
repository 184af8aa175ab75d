#include "screen/selection.h"

/* The part of a member that the job uses, in the positions of the strand that was given. */
static excerpt stretch_of(const screening *screened, const family *input, int s)
{
    const screened_sequence *own = &screened->sequences[s];
    const int length = input->sequences[s].length;
    return screening_turns(screened, s) ? (excerpt){s, length - own->to, length - own->from, true}
                                        : (excerpt){s, own->from, own->to, false};
}

static bf_status take_members(selection *self, const family *input, excerpt *stretches,
                              bf_error *err)
{
    self->weights = POOL_NEW(&self->memory, double, input->count);
    if (self->weights == NULL)
        return error_memory(err);
    int count = 0;
    for (int s = 0; s < input->count; s++) {
        if (self->screening->sequences[s].host == NO_HOST)
            continue;
        self->weights[count] = self->screening->sequences[s].weight;
        stretches[count++] = stretch_of(self->screening, input, s);
    }
    const bf_status status = embedding_init(&self->members, input, stretches, count, err);
    return status == BF_OK ? embedding_mark_turned(&self->members, err) : status;
}

/* The order by content makes the samples the same however the input is shuffled. A job that takes
 * its input as it is keeps the order too, since a fixed part may refer to it. */
static bf_status take_core(selection *self, const family *input, excerpt *stretches, bf_error *err)
{
    self->order = order_by_content(input, &self->memory);
    self->sure = POOL_NEW(&self->memory, excerpt, input->count);
    if (self->memory.failed)
        return error_memory(err);
    int count = 0;
    for (int k = 0; k < input->count; k++) {
        const int s = self->screening->effect == SCREENING_ADVISES ? k : self->order[k];
        const screened_sequence *own = &self->screening->sequences[s];
        if (own->host != s)
            continue;
        self->sure[count] =
            (excerpt){count, own->sure_from - own->from, own->sure_to - own->from, false};
        stretches[count++] = stretch_of(self->screening, input, s);
    }
    return count <= MAX_SAMPLED
               ? embedding_init(&self->core, input, stretches, count, err)
               : error_set(err, BF_ERR_INPUT, TOO_MANY_SAMPLED, count, MAX_SAMPLED);
}

static bf_status take_recorded(selection *self, const family *input, excerpt *stretches,
                               bf_error *err)
{
    excerpt *in_files = POOL_NEW(&self->memory, excerpt, self->core.part.count);
    if (in_files == NULL)
        return error_memory(err);
    int count = 0;
    for (int s = 0; s < input->count; s++) {
        const screened_sequence *own = &self->screening->sequences[s];
        if (own->host != s)
            continue;
        in_files[self->core.row_of[s]] = (excerpt){count, own->from, own->to, false};
        stretches[count++] =
            (excerpt){s, 0, input->sequences[s].length, screening_turns(self->screening, s)};
    }
    const bf_status status = family_of_excerpts(&self->recorded, input, stretches, count, err);
    return status == BF_OK
               ? embedding_init(&self->core_in_files, &self->recorded, in_files, count, err)
               : status;
}

bf_status selection_init(selection *self, const family *input, const knowledge *known,
                         const screening *screened, bf_error *err)
{
    *self = (selection){.screening = screened};
    excerpt *stretches = POOL_NEW(&self->memory, excerpt, input->count);
    bf_status status =
        stretches == NULL ? error_memory(err) : take_members(self, input, stretches, err);
    if (status == BF_OK)
        status = take_core(self, input, stretches, err);
    if (status == BF_OK)
        status = take_recorded(self, input, stretches, err);
    return status == BF_OK ? knowledge_of_excerpts(&self->knowledge, known, self->core.origin,
                                                   self->core.part.count, err)
                           : status;
}

void selection_free(selection *self)
{
    embedding_free(&self->members);
    embedding_free(&self->core);
    embedding_free(&self->core_in_files);
    family_free(&self->recorded);
    knowledge_free(&self->knowledge);
    pool_free(&self->memory);
    *self = (selection){0};
}

const embedding *selection_core_within(const selection *self, const family *sequences)
{
    if (family_equal(sequences, &self->recorded))
        return &self->core_in_files;
    return family_equal(sequences, self->core.whole) && !self->core.has_reversed ? &self->core
                                                                                 : NULL;
}
