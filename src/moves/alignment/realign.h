/* A Metropolis-Hastings move that realigns the sequences on one side of a tree edge against the
 * others and the whole structure. Both strands of every helix of a page move at once, so a helix
 * can change its register. */
#ifndef BF_MOVES_ALIGNMENT_REALIGN_H
#define BF_MOVES_ALIGNMENT_REALIGN_H
#include "moves/move.h"

extern const move realign_move;

#endif
