/* Tools that the trained terms share. Each term is linear in its weights, so one routine can both
 * sum a score and, for training, count the features behind it. */
#ifndef BF_POSTERIOR_TERMS_FEATURES_H
#define BF_POSTERIOR_TERMS_FEATURES_H
#include <math.h>
#include <stddef.h>

#include "core/numbers.h"

typedef struct {
    const double *weights;
    double *gradient; /* may be null */
    double scale;     /* of what is added to the gradient */
    double score;
} feature_sum;

static inline void feature_add(feature_sum *self, int weight, double amount)
{
    self->score += self->weights[weight] * amount;
    if (self->gradient != NULL)
        self->gradient[weight] += self->scale * amount;
}

/* A place between two breakpoints of a piecewise linear function, which is flat beyond its ends. */
typedef struct {
    int below;
    double above_share;
} interpolation;

static inline interpolation interpolate(const double *breakpoints, int count, double x)
{
    int below = 0;
    while (below < count - 2 && x >= breakpoints[below + 1])
        below++;
    const double share = (x - breakpoints[below]) / (breakpoints[below + 1] - breakpoints[below]);
    return (interpolation){below, min_real(max_real(share, 0), 1)};
}

#endif
