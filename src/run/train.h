/* Fits a model to trusted alignments. */
#ifndef BF_RUN_TRAIN_H
#define BF_RUN_TRAIN_H
#include "posterior/model.h"
#include "run/training_set.h"

typedef struct {
    int epochs;
    int sweeps;     /* of the model's chain at each visit to a family */
    double restart; /* the chance that it starts from the trusted state, not where it was left */
    double rate;    /* Adam's first step size */
    bool hold_likelihood; /* keep the likelihood's weight and the substitution process */
    bool hold_zeros;      /* weights that start at 0 stay there */
    uint64_t seed;
    int threads;

    /* Optional. `gap` is the mean log posterior of the chains' states above the trusted ones, for
     * each nucleotide of length; it falls to about 0 as the model fits. */
    void (*progress)(int epoch, int epochs, double gap);
} train_options;

/* Fits the base frequencies, the gamma shape and the speed of pairs by maximum likelihood. */
bf_status train_substitution(training_set *data, const train_options *options, model *fitted,
                             bf_error *err);

/* Fits the weights by stochastic gradient ascent on the probability of the trusted states: their
 * features less those of states drawn from the model. The result does not depend on `threads`. */
bf_status train_weights(training_set *data, const train_options *options, model *fitted,
                        bf_error *err);

#endif
