#include "posterior/family_size.h"

#include <math.h>

#include "core/numbers.h"

static const double USUAL_COUNT = 7, USUAL_EFFECTIVE_COUNT = 3;

/* Weights of version 1 were fitted up to this effective count. Beyond it their `variety` stays put,
 * and the structure terms grow in proportion. */
static const double VERSION_1_LIMIT = 8;

family_size family_size_of(int sequences, const precomputed_data *precomputed, family_powers powers)
{
    const double depth = log(sequences / USUAL_COUNT);
    family_size size = {depth, 0, exp(powers.likelihood * depth), exp(powers.structure * depth)};
    if (precomputed == NULL)
        return size;
    double effective_count = precomputed->effective_count;
    if (precomputed->version == 1) {
        size.structure_factor *= max_real(effective_count / VERSION_1_LIMIT, 1);
        effective_count = min_real(effective_count, VERSION_1_LIMIT);
    }
    size.log_neff = log(effective_count / USUAL_EFFECTIVE_COUNT);
    return size;
}
