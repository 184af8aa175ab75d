/* The gradient for the weights from one visit to one family. */
#ifndef BF_TRAIN_TRAIN_VISIT_H
#define BF_TRAIN_TRAIN_VISIT_H
#include "train/train.h"

/* The likelihood's weight and the family_powers are trained beside the terms' weights. */
enum { LIKELIHOOD = MAX_WEIGHTS, LIKELIHOOD_POWER, STRUCTURE_POWER, FITTED };

typedef struct {
    double gradient[FITTED];
    double pair_error, match_error; /* as train_options describes them */
    bf_error err;                   /* its status tells whether the visit failed */
} visit;

/* Runs the model's chains on the example, which keeps their last states. `epoch` counts within the
 * stage. */
void visit_example(training_example *example, const model *fitted, const train_options *options,
                   train_stage stage, int epoch, uint64_t stream, visit *out);

#endif
