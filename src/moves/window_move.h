/* SimulFold's realignment of a window of unpaired columns, progressively along the tree. */
#ifndef BF_MOVES_WINDOW_MOVE_H
#define BF_MOVES_WINDOW_MOVE_H
#include "moves/move.h"

extern const move window_move;

#endif
