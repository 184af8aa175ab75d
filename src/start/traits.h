/* Describes each residue of a sequence for the next round of matching. */
#ifndef BF_START_TRAITS_H
#define BF_START_TRAITS_H
#include "start/matcher.h"

/* Both views of `pairs`, without the unlikely ones. Check the pool afterwards. */
pairing pairing_of(const sparse_matrix *pairs, pool *memory);

/* Renews `shared`, `traits` and `in_helix` of sequence s. False if memory ran out. */
bool traits_update(matcher *self, int s, sparse_builder *builder);

#endif
