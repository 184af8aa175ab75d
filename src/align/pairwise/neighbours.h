/* Chooses which sequences to compare, from the k-mers (words) that they share. */
#ifndef BF_ALIGN_PAIRWISE_NEIGHBOURS_H
#define BF_ALIGN_PAIRWISE_NEIGHBOURS_H
#include "align/pairwise/matcher.h"

/* A sequence adds comparisons with at most this many hubs and nearest sequences. */
enum { MAX_HUBS = 12, NEAREST = 3 };

/* In a small family, all pairs. In a large one, each sequence with its nearest and with a few
 * hubs that stand for the family, so that any two have third sequences in common. */
bf_status neighbours_choose(matcher *self, bf_error *err);

#endif
