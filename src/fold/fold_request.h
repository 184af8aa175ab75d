/* One sequence to fold, with its energies and constraints. */
#ifndef BF_FOLD_FOLD_REQUEST_H
#define BF_FOLD_FOLD_REQUEST_H
#include "core/knowledge.h"
#include "core/numbers.h"
#include "core/sparse.h"
#include "fold/turner.h"

typedef struct {
    const turner *energies;
    const sequence *sequence;
    const sequence_knowledge *known; /* may be null */
    int max_span;                    /* of j - i; 0 for fold_default_span() */
    float cutoff;                    /* lower probabilities are dropped */

    /* Optional: a Boltzmann factor for the pair (i, j), i < j, beside its energies. */
    double (*pair_factor)(const void *context, int i, int j);
    const void *context;
} fold_request;

/* The whole length up to 1,732 nt; beyond that, what keeps the tables to about 100 MB. */
static inline int fold_default_span(int length)
{
    enum { TABLE_CELLS = 3000000 };
    return min_int(length, TABLE_CELLS / length);
}

#endif
