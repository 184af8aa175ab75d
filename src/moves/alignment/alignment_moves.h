/* The moves that change a few neighbouring columns, in all sequences at once. */
#ifndef BF_MOVES_ALIGNMENT_ALIGNMENT_MOVES_H
#define BF_MOVES_ALIGNMENT_ALIGNMENT_MOVES_H
#include "moves/move.h"

extern const move window_move;
extern const move gap_shift_move;
extern const move base_split_move;

#endif
