/* Computes the match features of each residue for the next round of matching. */
#ifndef BF_ALIGN_PAIRWISE_MATCH_FEATURES_H
#define BF_ALIGN_PAIRWISE_MATCH_FEATURES_H
#include "align/pairwise/matcher.h"
#include "align/pairwise/strip_builder.h"

/* Renews all that sequence s has for one round. False if memory ran out. */
bool match_features_update(matcher *self, int s, strip_builder *builder);

#endif
