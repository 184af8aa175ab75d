/* The pairs that a sequence can add to a given structure. Each loop of that structure folds apart
 * from the others, so it is cut out and folded by itself, with its branches reduced to stubs. */
#ifndef BF_FOLD_OWN_PAIRS_H
#define BF_FOLD_OWN_PAIRS_H
#include "core/structure.h"
#include "fold/fold_request.h"

typedef struct {
    bf_status (*add)(void *context, int i, int j, double probability, bf_error *err);
    void *context;
} pair_sink;

/* Gives the sink the McCaskill probabilities of further pairs, given that the sequence has the
 * pairs of `held`. New pairs do not cross page
 * one of `held`, but may cross the others. Adds the cells that were filled to *work. */
bf_status own_pairs_fold(const fold_request *request, const structure *held, pair_sink sink,
                         double *work, bf_error *err);

#endif
