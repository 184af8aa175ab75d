/* Screening of raw input, such as the hits of a search: which sequences form the family, which part
 * of each belongs to it, what each weighs, and which of them are sampled. It depends on the
 * sequences and the user's knowledge alone. Of their order, only which is the first counts. */
#ifndef BF_SCREEN_SCREENING_H
#define BF_SCREEN_SCREENING_H
#include "core/knowledge.h"
#include "core/parallel.h"

#define DEFAULT_REPRESENTATIVES 20
#define TOO_MANY_SAMPLED                                                                           \
    "this job would sample %d sequences in full, and %d is the most. Fewer stand for the rest "    \
    "unless you give --representatives all, --fix with another part than the alignment, a model "  \
    "that does not screen, or knowledge of every sequence"

/* What a job makes of the screening. A *member* is a sequence that counts in the job. */
typedef enum {
    SCREENING_ADVISES,    /* every sequence is a member as it is, and is sampled */
    SCREENING_KEEPS_ROWS, /* the same, with its row of a fixed alignment; some are sampled */
    SCREENING_CUTS,       /* family 1 are the members, turned and trimmed; some are sampled */
    SCREENING_EFFECTS
} screening_effect;

enum { NO_HOST = -1 };

typedef struct {
    int family;    /* 1 for the first sequence's, 2 and on for others, and 0 for none */
    bool reversed; /* it belongs to its family as its reverse complement */
    bool rotated;  /* it is a circular RNA that was opened elsewhere */

    /* The rest is of members. Positions count along the strand that the job uses. */
    int host;               /* the most similar sampled sequence; itself if it is sampled */
    int from, to;           /* what it may share with the family, without `to` */
    int sure_from, sure_to; /* what it probably shares. The samples decide about the rest */
    double weight;          /* they sum to 1; near copies share one sequence's weight */
    int *column;            /* by residue: its column, or GAP; null if `columns` is 0 */
} screened_sequence;

typedef struct {
    screened_sequence *sequences; /* null until it is made */
    screening_effect effect;
    bool found_no_family; /* no two are related, so all are taken as whole members */
    /* Of the members' alignment: the fixed one, or else one made by their bases alone. */
    int columns;
    pool memory;
} screening;

typedef struct {
    screening_effect effect;
    int representatives;         /* the most to sample, unless the user knows something of more */
    const knowledge *knowledge;  /* may be null */
    const alignment *fixed_rows; /* for SCREENING_KEEPS_ROWS */
    workers crew;                /* the result does not depend on the threads */
} screening_request;

/* A member of which the user knows something is sampled, and is never turned. With known pairs,
 * constraints or anchors a sequence is always a member, and keeps those residues. Free *out even on
 * failure. */
bf_status screening_find(const family *sequences, const screening_request *request, screening *out,
                         bf_error *err);

/* Every sequence as a whole member of family 1 that is sampled. */
bf_status screening_keep_all(const family *sequences, screening *out, bf_error *err);

void screening_free(screening *self);

/* Whether the job uses the reverse complement of sequence s. */
static inline bool screening_turns(const screening *self, int s)
{
    return self->effect == SCREENING_CUTS && self->sequences[s].reversed &&
           self->sequences[s].host != NO_HOST;
}

/* The sequences in an order that their letters decide, whichever strand they are given on; but the
 * first stays first. Null if memory ran out. */
int *order_by_content(const family *sequences, pool *memory);

#endif
