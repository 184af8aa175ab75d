/* What the user already knows about each sequence. Every array has one entry a residue, and is
 * null where nothing of its kind was given. */
#ifndef BF_CORE_KNOWLEDGE_H
#define BF_CORE_KNOWLEDGE_H
#include <stdbool.h>
#include <stddef.h>

#include "core/alignment.h"
#include "core/family.h"
#include "core/pool.h"

typedef enum { PROBE_SHAPE, PROBE_DMS, PROBES } probe_kind;
extern const char *const probe_names[PROBES];

/* All that one probe says of one sequence. */
typedef struct {
    double *reactivity; /* normalised; the mean of the replicates, or NaN */
    /* The user asked for the pseudo-energy slope ln(r + 1) + intercept, in kcal/mol. */
    bool has_slope;
    double slope, intercept;
} probing_profile;

/* A paired base that is in one stack, or in two. */
enum { HELIX_END, HELIX_INSIDE, HELIX_PLACES };

typedef struct {
    /* The whole structure: a partner or UNPAIRED. Pairs may cross. It overrides `rule`. */
    int *structure;

    /* Partial constraints: '.' free, 'x' unpaired, '|' paired, '<' paired downstream,
     * '>' paired upstream, '(' and ')' paired with `rule_partner`. */
    char *rule;
    int *rule_partner; /* UNPAIRED elsewhere; set whenever `rule` is */

    /* Residues with one number share a column; numbers run from 0, and -1 is no anchor. */
    int *anchor;

    probing_profile profiles[PROBES];

    /* What a model makes of the profiles (posterior/probing.h); 0 where they say nothing. The jobs
     * of knowledge file 1 stored the first of these in their place. */
    double *shape_energy;           /* in kcal/mol, for each stack that the base is in */
    double *log_odds[HELIX_PLACES]; /* of its reactivity there, against an unpaired base */
} sequence_knowledge;

typedef struct {
    int count;
    sequence_knowledge *sequences;
    int anchor_count;
    pool memory;
} knowledge;

/* Nothing known yet. Failure zeroes *self. */
bf_status knowledge_init(knowledge *self, int count, bf_error *err);
void knowledge_free(knowledge *self);

/* What is known of sequence s. Knowledge that is null or zeroed says nothing of any. */
static inline const sequence_knowledge *knowledge_of(const knowledge *self, int s)
{
    static const sequence_knowledge nothing = {0};
    return self != NULL && self->count > 0 ? &self->sequences[s] : &nothing;
}

static inline bool knowledge_has_profile(const sequence_knowledge *self)
{
    return self->profiles[PROBE_SHAPE].reactivity != NULL ||
           self->profiles[PROBE_DMS].reactivity != NULL;
}

static inline bool knowledge_bears_on_pairs(const sequence_knowledge *self)
{
    return self->structure != NULL || self->rule != NULL || self->shape_energy != NULL ||
           knowledge_has_profile(self);
}

/* Whether the partial constraints let i < j pair with each other. */
bool knowledge_allows_pair(const sequence_knowledge *self, int i, int j);

/* The first residue that is not in its anchor's column; its `sequence` is -1 if there is none.
 * `scratch` holds a number for each anchor. */
excerpt anchors_find_stray(const knowledge *known, const alignment *columns, int *scratch);

/* The stretch that holds all that the user says of particular residues: known pairs, constraints
 * and anchors. It is empty, with `from` past `to`, if there are none. */
excerpt knowledge_extent(const sequence_knowledge *self, int length);

/* What is known of some excerpts, each of which holds its knowledge_extent() and is not reversed if
 * anything is known of it. Copies lack `log_odds`. Failure zeroes *self. */
bf_status knowledge_of_excerpts(knowledge *self, const knowledge *whole, const excerpt *excerpts,
                                int count, bf_error *err);

/* Failure zeroes *self. */
bf_status knowledge_copy(knowledge *self, const knowledge *from, const family *sequences,
                         bf_error *err);

static inline bool knowledge_is_given(const sequence_knowledge *self)
{
    return knowledge_bears_on_pairs(self) || self->anchor != NULL;
}

#endif
