/* Describes each residue of a sequence for the next round of matching. */
#ifndef BF_ALIGN_PAIRWISE_TRAITS_H
#define BF_ALIGN_PAIRWISE_TRAITS_H
#include "align/pairwise/matcher.h"
#include "align/pairwise/strip_builder.h"

/* Renews all that sequence s has for one round. False if memory ran out. */
bool traits_update(matcher *self, int s, strip_builder *builder);

#endif
