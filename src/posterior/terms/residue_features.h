/* Features that predict whether a residue is paired, whatever its partner. */
#ifndef BF_POSTERIOR_TERMS_RESIDUE_FEATURES_H
#define BF_POSTERIOR_TERMS_RESIDUE_FEATURES_H
#include "core/family.h"
#include "core/precomputed.h"

enum {
    /* By the precomputed matches with the other sequences, less the sequence's mean. */
    RESIDUE_CONSERVED,
    RESIDUE_CONSERVED_NEARBY,
    RESIDUE_MATCHED,
    RESIDUE_SURELY_MATCHED_NEARBY,

    RESIDUE_ADENINES_NEARBY,
    RESIDUE_GC_NEARBY,
    RESIDUE_GC_OF_SEQUENCE,
    RESIDUE_STRONG_IN_GC, /* the same, if the residue is G or C itself */
    RESIDUE_SURE_FOLD,    /* how definite the folding of the whole family is */
    RESIDUE_LOG_LENGTH,

    /* Square roots of the probabilities to pair downstream and upstream, alone and in the family.
     * They come last, and at the 3' end of a pair each trades places with its neighbour. */
    RESIDUE_OPENS,
    RESIDUE_CLOSES,
    RESIDUE_SHARED_OPENS,
    RESIDUE_SHARED_CLOSES,
    RESIDUE_FEATURES
};

#define RESIDUE_FEATURE_LABELS                                                                     \
    "conserved conserved_near matched sure_match_near\n"                                           \
    "A_near GC_near GC_content GC_in_GC_rich\n"                                                    \
    "sure_fold log_length\n"                                                                       \
    "opens closes family_opens family_closes"

typedef struct {
    float value[RESIDUE_FEATURES];
} residue_features;

/* An array for each sequence. Failure shows in the pool. */
residue_features **residue_features_create(const family *sequences,
                                           const precomputed_data *precomputed, pool *memory);

static inline float residue_feature(const residue_features *self, int feature, bool closing)
{
    return self->value[closing && feature >= RESIDUE_OPENS
                           ? RESIDUE_OPENS + ((feature - RESIDUE_OPENS) ^ 1)
                           : feature];
}

#endif
