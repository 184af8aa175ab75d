/* Fits a model to trusted alignments. */
#ifndef BF_RUN_TRAIN_H
#define BF_RUN_TRAIN_H
#include "posterior/model.h"
#include "run/training_set.h"

typedef struct {
    /* The first stage raises the probability of the trusted states. */
    int epochs;
    int sweeps;     /* of the model's chain at each visit to a family */
    double restart; /* the chance that it starts from the trusted state, not where it was left */

    /* The second brings the probabilities of single pairs and matches near the trusted ones. */
    int polish_epochs;
    int polish_sweeps; /* of each of its independent chains at each visit */

    double rate;          /* Adam's first step size */
    bool hold_likelihood; /* keep the likelihood's weight and the substitution process */
    bool hold_zeros;      /* weights that start at 0 stay there */
    uint64_t seed;
    int threads;

    /* Optional. The errors are mean squared errors of the probabilities, for each trusted pair
     * or match: 1 for a model that says nothing. They mean little in the first stage. */
    void (*progress)(int epoch, int epochs, double pair_error, double match_error);
} train_options;

/* Fits the base frequencies, the gamma shape and the speed of pairs by maximum likelihood. */
bf_status train_substitution(training_set *data, const train_options *options, model *fitted,
                             bf_error *err);

/* Fits the weights by stochastic gradient ascent. The result does not depend on `threads`. */
bf_status train_weights(training_set *data, const train_options *options, model *fitted,
                        bf_error *err);

#endif
