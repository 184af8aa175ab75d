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

/* What the calls for one sequence and one request share. Its structures have many loops in common,
 * and each is folded once. Zeroed is empty; free the pool. */
typedef struct {
    double work; /* the cells that all loops would have filled */
    struct folded_loop *loops;
    pool memory;
} own_folds;

/* Gives the sink the McCaskill probabilities of further pairs, given that the sequence has the
 * pairs of `held`. New pairs do not cross page one of `held`, but may cross the others. */
bf_status own_pairs_fold(const fold_request *request, const structure *held, pair_sink sink,
                         own_folds *folds, bf_error *err);

#endif
