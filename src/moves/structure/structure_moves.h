/* The moves that edit pairs and helices. */
#ifndef BF_MOVES_STRUCTURE_STRUCTURE_MOVES_H
#define BF_MOVES_STRUCTURE_STRUCTURE_MOVES_H
#include "moves/move.h"

extern const move helix_swap_move;
extern const move helix_trade_move;
extern const move pair_edit_move;
extern const move page_flip_move;

#endif
