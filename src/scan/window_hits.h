/* Gives windows of several widths, all along a genome, the test of evidence/window_test.h. */
#ifndef BF_SCAN_WINDOW_HITS_H
#define BF_SCAN_WINDOW_HITS_H
#include "scan/genome_map.h"

/* A window, cut down to the stems that carry its score. It is empty if it has none. */
typedef struct {
    int from, to; /* positions of the reference, without `to` */
    double p_value;
    double tests; /* Bonferroni's factor. Each width has an equal share of the errors allowed */
} window_hit;

typedef struct {
    window_hit *hits; /* one for each window */
    int count;
    double *identity; /* by position: the chance that two sequences have the same base */
} window_hits;

/* A window is tested in the first map, and in any other that aligns it differently. The result lies
 * in `memory`, and does not depend on the threads. */
bf_status window_hits_find(const genome_map maps[SCORINGS], uint64_t seed, workers crew,
                           pool *memory, window_hits *out, bf_error *err);

#endif
