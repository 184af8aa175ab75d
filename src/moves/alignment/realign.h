/* A Metropolis-Hastings move that realigns the sequences on one side of a tree edge against the
 * others and the whole structure. Both strands of every helix of a page move at once, so a helix
 * can change its register. */
#ifndef BF_MOVES_ALIGNMENT_REALIGN_H
#define BF_MOVES_ALIGNMENT_REALIGN_H
#include "moves/move.h"

extern const move realign_move; /* tries every edge once a sweep */

/* The same proposals, for a model that leaves most of the work to moves/rows/rows.h. An edge is
 * tried in proportion to the rows on its smaller side, so their number grows only as the log of the
 * family's size. */
extern const move clades_move;

#endif
