#include "align/pairwise/match_weights.h"

#include "core/embedded.h"
#include "io/number_block.h"

/* The file holds the lower triangle of the traits' matrix. */
enum { TRIANGLE = MATCH_FEATURES * (MATCH_FEATURES + 1) / 2, OTHERS = MATCH_WEIGHTS - MATCH_FEATURES * MATCH_FEATURES };

static bool read_weights(match_weights *self, const char *block)
{
    double values[TRIANGLE + OTHERS];
    if (!number_block_read(embedded_text("models/matching.tsv"), block, values, TRIANGLE + OTHERS))
        return false;
    const double *next = values;
    for (int k = 0; k < MATCH_FEATURES; k++)
        for (int l = 0; l <= k; l++)
            self->match_features[k][l] = self->match_features[l][k] = *next++;
    for (int k = MATCH_FEATURES * MATCH_FEATURES; k < MATCH_WEIGHTS; k++)
        match_weights_vector(self)[k] = *next++;
    return true;
}

bf_status round_weights_load(round_weights *self, int round, bf_error *err)
{
    char base[] = "base_1", slope[] = "slope_1";
    base[sizeof base - 2] = slope[sizeof slope - 2] = (char)('1' + round);
    if (!read_weights(&self->base, base) || !read_weights(&self->slope, slope))
        return error_set(err, BF_ERR_INPUT, "the compiled-in matching weights are damaged");
    return BF_OK;
}

void round_weights_at(const round_weights *self, double closeness, match_weights *out)
{
    const double *base = (const double *)&self->base, *slope = (const double *)&self->slope;
    for (int k = 0; k < MATCH_WEIGHTS; k++)
        match_weights_vector(out)[k] = base[k] + closeness * slope[k];
}
