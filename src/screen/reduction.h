/* The three families of a job, each within the one before:
 *
 *     input      every sequence as given                 the files of samples and of results
 *     members    without outliers and flanks             the reported tree, and the report
 *     core       without near copies too                 the posterior */
#ifndef BF_SCREEN_REDUCTION_H
#define BF_SCREEN_REDUCTION_H
#include "screen/embedding.h"
#include "screen/screening.h"

typedef struct {
    embedding members;   /* within the input */
    embedding core;      /* within the members */
    excerpt *sure;       /* by sequence of the core: the stretch that is probably homologous */
    knowledge knowledge; /* of the core */
    pool memory;
} reduction; /* it points into itself, so it must not move */

/* Borrows `input`. With a null `screened` all three families are the same; otherwise it has two
 * members or more. Free it even on failure; that is harmless on a zeroed one. */
bf_status reduction_init(reduction *self, const family *input, const knowledge *known,
                         const screening *screened, bf_error *err);
void reduction_free(reduction *self);

/* The position in the input at which a member starts. */
int reduction_offset(const reduction *self, int member);

/* A state of each family, made from one another. Zeroed is empty. */
typedef struct {
    const state *input, *members, *core;
    state rooms[2];
} reduced_state;

/* Each sets all three states from one of them, which it borrows. */
bf_status reduced_state_of_input(reduced_state *self, const reduction *families, const state *input,
                                 bf_error *err);
bf_status reduced_state_of_core(reduced_state *self, const reduction *families, const state *core,
                                bf_error *err);
void reduced_state_free(reduced_state *self);

#endif
