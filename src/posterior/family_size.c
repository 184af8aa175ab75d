#include "posterior/family_size.h"

#include <math.h>

static const double USUAL_COUNT = 7, USUAL_EFFECTIVE_COUNT = 3;

family_size family_size_of(int sequences, const precomputed_data *precomputed, family_powers powers)
{
    const double depth =
        log((precomputed != NULL ? precomputed->distinct_count : sequences) / USUAL_COUNT);
    family_size size = {log(sequences / USUAL_COUNT), depth, 0, exp(powers.likelihood * depth),
                        exp(powers.structure * depth)};
    if (precomputed != NULL)
        size.log_neff = log(precomputed->effective_count / USUAL_EFFECTIVE_COUNT);
    return size;
}
