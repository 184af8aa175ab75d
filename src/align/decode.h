/* Maximum expected accuracy alignment from match probabilities, as in ProbCons (Do et al. 2005). */
#ifndef BF_ALIGN_DECODE_H
#define BF_ALIGN_DECODE_H
#include "align/match_probabilities.h"
#include "core/alignment.h"
#include "core/random.h"

/* Progressive alignment and iterative refinement. Initialises *out, exactly as wide as it needs
 * to be; failure zeroes it. */
bf_status decode_alignment(const match_probabilities *probabilities, alignment *out, bf_error *err);

/* The same without refinement. */
bf_status decode_rough_alignment(const match_probabilities *probabilities, alignment *out,
                                 bf_error *err);

/* A plausible alignment that differs from draw to draw; with a null `rng`, the best one.
 * *out exists, and its capacity is kept. */
bf_status decode_start_alignment(const match_probabilities *probabilities, gsl_rng *rng,
                                 alignment *out, bf_error *err);

#endif
