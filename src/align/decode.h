/* From the probabilities that residues match to the alignment of greatest expected accuracy. */
#ifndef BF_ALIGN_DECODE_H
#define BF_ALIGN_DECODE_H
#include "core/alignment.h"
#include "core/precomputed.h"
#include "core/knowledge.h"
#include "core/random.h"

/* Any pairs of sequences will do, as long as they connect the family. Only `a`, `b`, `weight`
 * (positive; 1 if all count alike) and `matches` of a link are read. */
typedef struct {
    const family *family;
    const sequence_pair *links;
    int link_count;
    const knowledge *knowledge; /* for its anchors, which always hold; may be null */
} match_probabilities;

/* Progressive alignment and iterative refinement. Initialises *out, exactly as wide as it needs
 * to be; failure zeroes it. */
bf_status decode_alignment(const match_probabilities *probabilities, alignment *out, bf_error *err);

/* The same without refinement. */
bf_status decode_rough_alignment(const match_probabilities *probabilities, alignment *out, bf_error *err);

/* A plausible alignment that differs from draw to draw; with a null `rng`, the best one.
 * *out exists, and its capacity is kept. */
bf_status decode_start_alignment(const match_probabilities *probabilities, gsl_rng *rng, alignment *out,
                                 bf_error *err);

#endif
