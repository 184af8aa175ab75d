/* Fitch (1971) parsimony on bit sets, as a cheap guess at where a subtree fits. */
#ifndef BF_MOVES_TREE_PARSIMONY_H
#define BF_MOVES_TREE_PARSIMONY_H
#include "core/state.h"

typedef struct {
    int words;                /* of sites, in each set */
    struct site_sets *behind; /* by node: its best bases, given what lies beyond it in a walk */
    struct site_sets *before; /* by node: those at the other end of its edge, given all the rest */
} parsimony;

/* Failure shows in the pool. */
void parsimony_init(parsimony *self, int leaves, int max_columns, pool *memory);
void parsimony_use_alignment(parsimony *self, const family *sequences, const alignment *columns);

/* `walk` is a tree_walk() of the whole tree from an inner node, the joint, and `subtree` one of its
 * neighbours. For each node outside the subtree, changes[node] gets the changes that it takes to
 * regraft the subtree on that node's edge. The other nodes get -1. */
void parsimony_regraft_changes(parsimony *self, const tree *phylogeny, const tree_step *walk,
                               int subtree, int *changes);

#endif
