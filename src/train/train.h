/* Fits a model to trusted alignments. */
#ifndef BF_TRAIN_TRAIN_H
#define BF_TRAIN_TRAIN_H
#include "posterior/model.h"
#include "train/training_set.h"

/* docs/trained-model.md gives the reasons for the three stages. */
typedef enum {
    STAGE_CONTRAST,  /* raises the probability of the trusted states */
    STAGE_SHARPEN,   /* brings one chain's frequencies of pairs and matches near the trusted ones */
    STAGE_CALIBRATE, /* the same for independent chains, by the alignment's terms and the pairs'
                        offset */
    STAGES
} train_stage;

typedef struct {
    int epochs[STAGES];
    int sweeps;           /* at each visit to a family; the later stages make four times as many */
    double rate;          /* Adam's first step size */
    double soften;        /* multiplies the structure's weights after sharpening */
    double knot_odds;     /* multiplies the odds of each pseudoknot, at the end */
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
