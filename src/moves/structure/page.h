/* Redraws all pairs of one page within a window, by inside sums and a stochastic traceback
 * (McCaskill 1990; Ding and Lawrence 2003). */
#ifndef BF_MOVES_STRUCTURE_PAGE_H
#define BF_MOVES_STRUCTURE_PAGE_H
#include "moves/move.h"

extern const move page_move;

#endif
