/* Neighbour joining (Saitou and Nei 1987): a tree from distances. */
#ifndef BF_ALIGN_NEIGHBOUR_JOIN_H
#define BF_ALIGN_NEIGHBOUR_JOIN_H
#include "core/tree.h"

/* Fills an initialised tree, whose edges all get positive lengths. Overwrites the distances. */
bf_status neighbour_join(double *distances, tree *out, bf_error *err);

#endif
