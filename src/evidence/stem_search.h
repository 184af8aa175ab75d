/* The test's statistic: the best stems that a greedy search finds in a blind alignment, whose sites
 * may be taken in any order. It is quick, since it is repeated for every shuffle. */
#ifndef BF_EVIDENCE_STEM_SEARCH_H
#define BF_EVIDENCE_STEM_SEARCH_H
#include "evidence/blind_alignment.h"

typedef struct {
    const blind_alignment *data;

    /* Of the last search, by place in the order. A stem is runs of pairs joined by small loops. */
    int *partner, *stem_of;
    double *stem_scores;
    double total, best_stem;

    struct antidiagonals *scan;
    struct pair_run *runs;
    int run_room;
} stem_search;

/* Failure shows in the pool. */
stem_search stem_search_make(const blind_alignment *data, pool *memory);

/* `order` has a site for each place. */
void stem_search_run(stem_search *self, const int *order);

#endif
