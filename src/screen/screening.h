/* Screening of raw input, such as the hits of a search: which sequences form the family, which part
 * of each belongs to it, and which are near copies of others. It depends on the sequences and the
 * user's knowledge alone. */
#ifndef BF_SCREEN_SCREENING_H
#define BF_SCREEN_SCREENING_H
#include "core/knowledge.h"
#include "core/parallel.h"

typedef enum {
    ROLE_MEMBER,
    ROLE_OUTLIER,
    ROLE_REVERSED, /* it would be a member as its reverse complement */
    ROLES
} sequence_role;

extern const char *const role_names[ROLES];

typedef struct {
    sequence_role role;
    int from, to; /* as in an excerpt: what it may share with the family; both 0 for an outlier */
    int representative; /* itself, or for a member the one of which it is a near copy */
    int other_family;   /* outliers that are related to each other share a number from 1; else 0 */
    /* What a member probably shares, within that. The samples decide about the rest. */
    int sure_from, sure_to;
} screened_sequence;

/* There is a member. If there are two or more, at least two represent themselves. */
typedef struct {
    screened_sequence *sequences; /* null until it is made */
    bool found_no_family;         /* no two are related, so all are taken as whole members */
    pool memory;
} screening;

/* A sequence of which the user knows something is no near copy and is not reversed. With known
 * pairs, constraints or anchors it is a member too, and keeps those residues. `known` may be null.
 * The result does not depend on `threads`. Free *out even on failure. */
bf_status screening_find(const family *sequences, const knowledge *known, workers crew,
                         screening *out, bf_error *err);

/* Every sequence as a whole member that represents itself. */
bf_status screening_keep_all(const family *sequences, screening *out, bf_error *err);

void screening_free(screening *self);

int screening_count(const screening *self, int sequences, sequence_role role);

static inline screened_sequence screened_whole(int s, int length)
{
    return (screened_sequence){ROLE_MEMBER, 0, length, s, .sure_to = length};
}

#endif
