/* Moves on the tree, with the alignment and the structure held. docs/model.md derives the ratios.
 */
#ifndef BF_MOVES_TREE_TREE_MOVES_H
#define BF_MOVES_TREE_TREE_MOVES_H
#include "moves/move.h"

extern const move edge_window_move; /* the paper's: a new length within 0.1 of the old */
extern const move edge_scale_move;  /* multiplies one length */
extern const move tree_scale_move;  /* multiplies all lengths */
extern const move nni_move;         /* swaps two subtrees across an edge */
extern const move spr_move;         /* moves a subtree to an edge nearby */
extern const move guided_spr_move;  /* moves a subtree to wherever parsimony suggests */

#endif
