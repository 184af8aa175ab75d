/* One sequence to fold, with its energies and constraints. */
#ifndef BF_FOLD_FOLD_REQUEST_H
#define BF_FOLD_FOLD_REQUEST_H
#include "core/knowledge.h"
#include "core/sparse.h"
#include "fold/turner.h"

typedef struct {
    const turner *energies;
    const sequence *sequence;
    const sequence_knowledge *known; /* may be null */
    int max_span;                    /* of j - i; 0 for fold_default_span() */
    float cutoff;                    /* lower probabilities are dropped */
} fold_request;

/* The whole length up to 1,732 nt; beyond that, what keeps the tables to about 100 MB. */
int fold_default_span(int length);

#endif
