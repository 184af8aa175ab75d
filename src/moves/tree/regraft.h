/* Subtree pruning and regrafting (SPR). The subtree is what lies behind a tour, and its joint the
 * inner node at which the tour arrives. The joint's other two edges merge, and it splits
 * another. */
#ifndef BF_MOVES_TREE_REGRAFT_H
#define BF_MOVES_TREE_REGRAFT_H
#include "moves/tree/tree_tour.h"

/* `way` lists two or more edges, from one at the joint to the one to be split, each with its far
 * end. The split falls uniformly; `log_hastings` is for the choice of the edge alone. */
void regraft_propose(tree_tour *tour, const tree_step *way, int count, double log_hastings);

#endif
