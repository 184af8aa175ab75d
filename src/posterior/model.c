#include "posterior/model.h"

#include <string.h>

static const term *const known_terms[] = {
    &knowledge_term,  //
    &probing_term,    //
    &entropy_term,    //
    &column_gap_term, //
    &pair_term,       //
    &loop_term,       //
    &knot_term,       //
    &link_term,       //
    NULL,
};

const term *term_named(const char *name)
{
    for (int k = 0; known_terms[k] != NULL; k++)
        if (strcmp(known_terms[k]->name, name) == 0)
            return known_terms[k];
    return NULL;
}

const model_term *model_find_term(const model *self, const term *wanted)
{
    for (int k = 0; k < self->term_count; k++)
        if (self->terms[k].term == wanted)
            return &self->terms[k];
    return NULL;
}

bool model_needs_precomputed(const model *self)
{
    for (int k = 0; k < self->term_count; k++)
        if (self->terms[k].term->needs_precomputed)
            return true;
    return false;
}
