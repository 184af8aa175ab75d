/* The best stems that a greedy search finds among some sites, which may be taken in any order. It
 * is quick, since it is repeated for every shuffle. */
#ifndef BF_EVIDENCE_STEM_SEARCH_H
#define BF_EVIDENCE_STEM_SEARCH_H
#include <stdint.h>

#include "core/pool.h"

enum { SUPPORT_UNIT = 4 }; /* steps of support to a nat */

/* In nats: for a bulge or a small internal loop. */
#define LOOP_COST 3.7

typedef struct {
    int sites;

    /* Of the last search, by place in the order. A stem is runs of pairs joined by small loops. */
    int *partner, *stem_of;
    double *stem_scores;
    double total, best_stem;

    struct antidiagonals *scan;
    struct pair_run *runs;
    int run_room;
} stem_search;

/* Failure shows in the pool. */
stem_search stem_search_make(int sites, pool *memory);

/* `support` is sites x sites and symmetric, and `order` has a site for each place. */
void stem_search_run(stem_search *self, const int8_t *support, const int *order);

/* In nats: what a stem pays to begin, if its innermost pair spans so many sites. */
double stem_cost(int span);

#endif
