#include "moves/loop_view.h"

#include <math.h>

#include "posterior/terms/entropy_term.h"
#include "posterior/terms/loop_term.h"

/* Stands in for a multiloop's size, which the inside sums do not know. */
enum { USUAL_MULTILOOP = 14 };

static float entropy_of(const double *weights, int size)
{
    if (size == 0)
        return 0;
    return (float)(weights[ENTROPY_LOOP_FACTOR] *
                   log(max_real((double)size / SIZE_STEPS, weights[ENTROPY_MIN_STRETCH])));
}

void loop_view_init(loop_view *self, const target *posterior)
{
    *self = (loop_view){.trained = target_term(posterior, &loop_term)};
    const term_context *entropy = target_term(posterior, &entropy_term);
    if (entropy == NULL)
        return;
    const double *weights = entropy->weights;
    loop_scores *scores = &self->untrained;
    for (int size = 0; size <= MAX_HAIRPIN_SIZE; size++)
        scores->hairpin[size] = entropy_of(weights, size);
    for (int left = 0; left <= MAX_INTERIOR_SIDE; left++)
        for (int right = 0; right <= MAX_INTERIOR_SIDE; right++)
            scores->interior[left][right] = scores->hairpin[left + right];
    scores->branching = entropy_of(weights, USUAL_MULTILOOP * SIZE_STEPS);
    if (entropy->sizes_exempt)
        return;
    scores->min_hairpin = max_int((int)weights[ENTROPY_MIN_HAIRPIN], 0);
    for (int pairs = 1; pairs < LONG_HELIX && pairs < weights[ENTROPY_MIN_HELIX]; pairs++)
        scores->short_helix[pairs - 1] = -INFINITY;
}

const loop_scores *loop_view_scores(const loop_view *self, int page)
{
    return self->trained != NULL ? loop_term_scores(self->trained, page) : &self->untrained;
}

void loop_view_lengths(const loop_view *self, const alignment *columns, int *cumulative_length)
{
    if (self->trained != NULL) {
        loop_term_lengths(self->trained, columns, cumulative_length);
        return;
    }
    for (int c = 0; c <= columns->columns; c++)
        cumulative_length[c] = c * LENGTH_UNIT;
}
