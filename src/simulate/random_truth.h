/* Random trees and structures for a simulation to start from. */
#ifndef BF_SIMULATE_RANDOM_TRUTH_H
#define BF_SIMULATE_RANDOM_TRUTH_H
#include "core/random.h"
#include "core/structure.h"
#include "core/tree.h"

/* Draws from the tree prior: a uniform topology with exponential edge lengths. */
void random_tree(tree *self, double mean_edge_length, gsl_rng *rng);

/* Gives the sites helices of 4 to 8 pairs, until about half are paired. Up to `knots` more, on
 * page two, each cross some of these. */
void random_structure(structure *self, int knots, gsl_rng *rng);

#endif
