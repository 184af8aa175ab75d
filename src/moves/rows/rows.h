/* A move that realigns one row after another against all the others, each by a draw from its exact
 * conditional distribution with one end of every pair held. A row costs about as much in a large
 * family as in a small one, since the whole posterior judges only the end result. */
#ifndef BF_MOVES_ROWS_ROWS_H
#define BF_MOVES_ROWS_ROWS_H
#include "moves/move.h"

extern const move rows_move;

#endif
