/* The guide tree, by neighbour joining, with the sequence weights and links that follow from it. */
#ifndef BF_ALIGN_GUIDE_TREE_H
#define BF_ALIGN_GUIDE_TREE_H
#include "align/pairwise/matcher.h"

/* From an alignment of the present matches: sets the tree, the weights and the effective count,
 * and has the sequences that the tree links compared from now on. */
bf_status guide_tree_build(matcher *self, bf_error *err);

#endif
