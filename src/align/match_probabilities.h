/* The probabilities that residues are aligned, for some pairs of sequences. */
#ifndef BF_ALIGN_MATCH_PROBABILITIES_H
#define BF_ALIGN_MATCH_PROBABILITIES_H
#include "core/knowledge.h"
#include "core/precomputed.h"
#include "core/watch.h"

/* Any pairs of sequences will do, as long as they connect the family. Only `a`, `b`, `weight`
 * (positive; 1 if all count alike) and `matches` of a link are read. */
typedef struct {
    const family *family;
    const sequence_pair *links;
    int link_count;
    const knowledge *knowledge; /* for its anchors, which always hold; may be null */
    const work_watch *watch;    /* of the decoding; may be null */
} match_probabilities;

#endif
