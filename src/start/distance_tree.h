/* Distances between aligned sequences, and trees made from them. */
#ifndef BF_START_DISTANCE_TREE_H
#define BF_START_DISTANCE_TREE_H
#include "core/alignment.h"
#include "core/tree.h"

/* Substitutions a site (Jukes and Cantor 1969), at most 2. */
double distance_of_identity(double identity);

/* The N x N distances between the rows. Null on failure. */
double *alignment_distances(const alignment *columns, const family *sequences, pool *memory);

/* Neighbour joining (Saitou and Nei 1987) into an initialised tree, whose edges all get positive
 * lengths. Uses the distances up. */
bf_status neighbour_join(double *distances, tree *out, bf_error *err);

/* Lists the leaves as met on a walk around the tree. Each `variant` below 4 turns the inner nodes
 * in another way. `stack` has room for the nodes. */
void tree_circular_order(const tree *self, int variant, tree_step *stack, int *order);

#endif
