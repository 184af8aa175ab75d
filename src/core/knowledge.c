#include "core/knowledge.h"

#include <string.h>

#include "core/numbers.h"
#include "core/structure.h"

const char *const probe_names[PROBES] = {"SHAPE", "DMS"};

bf_status knowledge_init(knowledge *self, int count, bf_error *err)
{
    *self = (knowledge){0};
    self->sequences = POOL_NEW(&self->memory, sequence_knowledge, count);
    if (self->sequences == NULL) {
        knowledge_free(self);
        return error_memory(err);
    }
    self->count = count;
    return BF_OK;
}

void knowledge_free(knowledge *self)
{
    pool_free(&self->memory);
    *self = (knowledge){0};
}

bool knowledge_allows_pair(const sequence_knowledge *self, int i, int j)
{
    if (self->rule == NULL || self->structure != NULL)
        return true;
    if (self->rule_partner[i] != UNPAIRED || self->rule_partner[j] != UNPAIRED)
        return self->rule_partner[i] == j;
    return self->rule[i] != 'x' && self->rule[j] != 'x' && self->rule[i] != '>' &&
           self->rule[j] != '<';
}

excerpt anchors_find_stray(const knowledge *known, const alignment *columns, int *scratch)
{
    int *column_of_anchor = scratch;
    for (int anchor = 0; anchor < known->anchor_count; anchor++)
        column_of_anchor[anchor] = GAP;
    for (int s = 0; s < known->count; s++) {
        const int *anchors = known->sequences[s].anchor;
        const int16_t *row = alignment_row(columns, s);
        for (int c = 0; anchors != NULL && c < columns->columns; c++) {
            if (row[c] == GAP || anchors[row[c]] < 0)
                continue;
            int *column = &column_of_anchor[anchors[row[c]]];
            if (*column != GAP && *column != c)
                return (excerpt){s, row[c], row[c] + 1, false};
            *column = c;
        }
    }
    return (excerpt){.sequence = -1};
}

excerpt knowledge_extent(const sequence_knowledge *self, int length)
{
    excerpt extent = {.from = length};
    for (int i = 0; i < length; i++) {
        if ((self->structure != NULL && self->structure[i] != UNPAIRED) ||
            (self->rule != NULL && self->rule[i] != '.') ||
            (self->anchor != NULL && self->anchor[i] >= 0)) {
            extent.from = min_int(extent.from, i);
            extent.to = i + 1;
        }
    }
    return extent;
}

/* Null for null. The copy ends with a zeroed item, as the text of `rule` must. */
static void *copy_stretch(const void *items, size_t size, excerpt part, pool *memory)
{
    const size_t count = (size_t)(part.to - part.from);
    void *copy = items != NULL ? pool_alloc(memory, count + 1, size) : NULL;
    return copy != NULL ? memcpy(copy, (const char *)items + (size_t)part.from * size, count * size)
                        : NULL;
}

static int *copy_partners(const int *partner, excerpt part, pool *memory)
{
    int *copy = copy_stretch(partner, sizeof *partner, part, memory);
    for (int i = 0; copy != NULL && i < part.to - part.from; i++)
        copy[i] -= copy[i] != UNPAIRED ? part.from : 0;
    return copy;
}

static sequence_knowledge copy_excerpt(const sequence_knowledge *from, excerpt part, pool *memory)
{
    sequence_knowledge copy = {
        .structure = copy_partners(from->structure, part, memory),
        .rule = copy_stretch(from->rule, 1, part, memory),
        .rule_partner = copy_partners(from->rule_partner, part, memory),
        .anchor = copy_stretch(from->anchor, sizeof *from->anchor, part, memory),
        .shape_energy = copy_stretch(from->shape_energy, sizeof(double), part, memory),
    };
    for (int probe = 0; probe < PROBES; probe++) {
        copy.profiles[probe] = from->profiles[probe];
        copy.profiles[probe].reactivity =
            copy_stretch(from->profiles[probe].reactivity, sizeof(double), part, memory);
    }
    return copy;
}

static bf_status finish_copy(knowledge *self, const knowledge *from, bf_error *err)
{
    self->anchor_count = from->anchor_count;
    if (!self->memory.failed)
        return BF_OK;
    knowledge_free(self);
    return error_memory(err);
}

bf_status knowledge_of_excerpts(knowledge *self, const knowledge *whole, const excerpt *excerpts,
                                int count, bf_error *err)
{
    const bf_status status = knowledge_init(self, count, err);
    if (status != BF_OK || whole == NULL)
        return status;
    for (int k = 0; k < count; k++)
        self->sequences[k] =
            copy_excerpt(&whole->sequences[excerpts[k].sequence], excerpts[k], &self->memory);
    return finish_copy(self, whole, err);
}

bf_status knowledge_copy(knowledge *self, const knowledge *from, const family *sequences,
                         bf_error *err)
{
    const bf_status status = knowledge_init(self, sequences->count, err);
    if (status != BF_OK)
        return status;
    for (int s = 0; s < from->count; s++)
        self->sequences[s] = copy_excerpt(
            &from->sequences[s], (excerpt){.to = sequences->sequences[s].length}, &self->memory);
    return finish_copy(self, from, err);
}
