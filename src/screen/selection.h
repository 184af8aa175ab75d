/* The sequences of a job, as its screening selects them from the input:
 *
 *     members    those that count, turned and trimmed, in the input's order     the results
 *     core       the members that are sampled, in the order by content          the posterior
 *
 * A member that is turned has a mark on its name. The files of samples hold the core's sequences
 * whole, and in the input's order. */
#ifndef BF_SCREEN_SELECTION_H
#define BF_SCREEN_SELECTION_H
#include "screen/embedding.h"
#include "screen/screening.h"

typedef struct {
    const screening *screening;
    embedding members, core; /* within the input */
    family recorded;         /* in the files of samples */
    embedding core_in_files; /* within that */
    const int *order;        /* the sequences of the input, by content */
    double *weights;         /* by member */
    excerpt *sure;           /* by sequence of the core: the stretch that is probably homologous */
    knowledge knowledge;     /* of the core */
    pool memory;
} selection; /* it points into itself, so it must not move */

/* Borrows `input` and `screened`. Free it even on failure; that is harmless on a zeroed one. */
bf_status selection_init(selection *self, const family *input, const knowledge *known,
                         const screening *screened, bf_error *err);
void selection_free(selection *self);

/* The core within the sequences of some states: those recorded, or the whole input. Null if they
 * are neither, or if the input's rows do not show a reversed one as it is sampled. */
const embedding *selection_core_within(const selection *self, const family *sequences);

/* The member that is row r of the core. */
static inline int selection_member(const selection *self, int r)
{
    return self->members.row_of[self->core.origin[r].sequence];
}

/* What the screening says of a member. */
static inline const screened_sequence *selection_screened(const selection *self, int member)
{
    return &self->screening->sequences[self->members.origin[member].sequence];
}

#endif
