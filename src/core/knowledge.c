#include "core/knowledge.h"

#include "core/structure.h"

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

bool anchors_hold(const knowledge *known, const alignment *columns, int *scratch)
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
                return false;
            *column = c;
        }
    }
    return true;
}
