/* Inside sums with stochastic traceback (Ding and Lawrence 2003): draws a nested set of pairs in
 * proportion to exp(boosts + beta * (pair and loop scores)). */
#ifndef BF_MOVES_STRUCTURE_PAGE_INSIDE_H
#define BF_MOVES_STRUCTURE_PAGE_INSIDE_H
#include "moves/structure/page_candidates.h"

typedef struct page_inside page_inside;

page_inside *page_inside_create(const target *posterior, pool *memory);

/* Replaces the window's pairs in *pairs, which are all among the candidates. Sets *gain to the
 * scores of the new pairs less those of the old. Returns false, with *pairs in disorder, if the
 * sums left the range of a double. */
bool page_inside_draw(page_inside *self, const page_window *window, pair_list candidates,
                      double beta, gsl_rng *rng, structure *pairs, double *gain);

#endif
