/* Stable stacks of pairs, whether or not they fit into a nested fold: the strands of a
 * pseudoknot are among them. */
#ifndef BF_FOLD_STEMS_H
#define BF_FOLD_STEMS_H
#include "fold/fold_request.h"

/* For each pair (i, j), i < j, in such a stack and over a span of up to 200: the stack's strength,
 * from 0 to 1. Reads the energies, the sequence and the constraints of the request. Check the
 * pool afterwards. */
sparse_matrix stems_find(const fold_request *request, pool *memory);

#endif
