#include "fold/stems.h"

#include <math.h>

#include "core/numbers.h"
#include "core/sparse_build.h"
#include "fold/loop_factors.h"

enum { STEM_SPAN = 200, LONGEST_ARM = 12 };

/* Strength rises evenly between these stacking energies, in kcal/mol. */
static const double weakest = -5, strongest = -15, least_strength = 0.05;

static int allowed_type(const loop_factors *loops, int i, int j)
{
    if (i < 0 || j >= loops->sequence->length || j - i <= MIN_HAIRPIN_LOOP ||
        (loops->known != NULL && !knowledge_allows_pair(loops->known, i, j)))
        return NO_PAIR;
    return loop_pair_type(loops, i, j);
}

/* The Boltzmann factor of the stacks that follow (i, j) inward (step 1) or outward (step -1). */
static double arm_factor(const loop_factors *loops, int i, int j, int step)
{
    double factor = 1;
    int last = loop_pair_type(loops, i, j);
    for (int k = 1; k <= LONGEST_ARM; k++) {
        const int type = allowed_type(loops, i + k * step, j - k * step);
        if (type == NO_PAIR)
            break;
        factor *= loops->energies
                      ->stack[step > 0 ? last : type][pair_type_reversed(step > 0 ? type : last)];
        last = type;
    }
    return factor;
}

sparse_matrix stems_find(const fold_request *request, pool *memory)
{
    const int length = request->sequence->length;
    const double least_factor = exp(-weakest / THERMAL_ENERGY);
    sparse_builder builder = {0};
    loop_factors loops;
    loop_factors_init(&loops, request, memory);
    for (int i = 0; i < length && !memory->failed; i++) {
        for (int j = i + 1; j <= min_int(i + STEM_SPAN, length - 1); j++) {
            if (allowed_type(&loops, i, j) == NO_PAIR)
                continue;
            const double factor = arm_factor(&loops, i, j, 1) * arm_factor(&loops, i, j, -1);
            if (factor < least_factor)
                continue;
            const double energy = -THERMAL_ENERGY * log(factor);
            const float strength = (float)min_real((energy - weakest) / (strongest - weakest), 1);
            if (strength >= least_strength)
                sparse_add(&builder, i, j, strength);
        }
    }
    return sparse_finish(&builder, length, memory);
}
