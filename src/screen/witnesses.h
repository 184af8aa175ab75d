/* What all members say of each pair of columns in the screening's alignment. That is how the
 * members that are not sampled count in the posterior. The measure of covariation is mutual
 * information less its average product (Dunn, Wahl and Gloor 2008), in units of its spread over all
 * pairs. */
#ifndef BF_SCREEN_WITNESSES_H
#define BF_SCREEN_WITNESSES_H
#include "core/precomputed.h"
#include "screen/selection.h"

/* Adds the screening's part to the precomputed data of the core: the sure stretches, and the
 * witnesses unless every member is sampled. */
bf_status witnesses_add(const selection *families, workers crew, precomputed_data *to,
                        bf_error *err);

#endif
