/* Tools that the trained terms share. Each term is linear in its weights, so one routine can both
 * sum a score and, for training, count the features behind it. */
#ifndef BF_POSTERIOR_TERMS_FEATURES_H
#define BF_POSTERIOR_TERMS_FEATURES_H
#include <math.h>
#include <stddef.h>

#include "core/guide.h"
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

/* A place between two knots of a piecewise linear function, which is flat beyond its ends. */
typedef struct {
    int below;
    double above_share;
} knot_place;

static inline knot_place place_among(const double *knots, int count, double x)
{
    int below = 0;
    while (below < count - 2 && x >= knots[below + 1])
        below++;
    const double share = (x - knots[below]) / (knots[below + 1] - knots[below]);
    return (knot_place){below, min_real(max_real(share, 0), 1)};
}

/* The training families have effective sizes up to about this. */
static const double LARGEST_TRAINED_FAMILY = 8;

/* From about -1 for one sequence to 1 for the most varied families of the training sets. */
static inline double family_variety(const guide *ahead)
{
    return log(min_real(ahead->effective_count, LARGEST_TRAINED_FAMILY) / 3);
}

/* The likelihood grows with a family. Past the trained sizes the structure terms grow with it, so
 * that their balance, and their pull on each single sequence, stay as fitted. */
static inline double family_excess(const guide *ahead)
{
    return max_real(ahead->effective_count / LARGEST_TRAINED_FAMILY, 1);
}

#endif
