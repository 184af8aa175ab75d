/* A test of conserved structure in any window of an alignment.
 *
 * Each pair of columns has a support, from the base pairs that it can form and from its
 * covariation. The statistic is the summed support of the best stems. It is compared with what
 * remains when the columns trade places with others of their kind, which keeps the tree, the
 * conservation of each place and the window's composition (after Washietl and Hofacker 2004). The
 * shuffles' tail is extrapolated, so a few hundred give p-values far below 0.001.
 *
 *     covariation_prepare(&table, &data, err);           once for the alignment
 *     window_test(&data, &request, &found, err);         for each window, on any thread
 */
#ifndef BF_EVIDENCE_WINDOW_TEST_H
#define BF_EVIDENCE_WINDOW_TEST_H
#include "evidence/covariation.h"

/* A longer window is cut into equal tiles, and its stems are sought within each. So its time grows
 * with its length, and not with the square. */
enum { LONGEST_TILE = 500 };

typedef struct {
    int from, to; /* columns, without `to` */
    int shuffles; /* at least 20. A tenth of them make the tail */
    uint64_t seed;
    /* By column of the alignment, or null. Only columns of one class trade places, so this can keep
     * such a thing as the codon position. Classes run from 0 to 255. */
    const uint8_t *classes;
    /* In nats for each kcal/mol: how much the rows' own folds add to the statistic. They need no
     * right alignment and no covariation, but do not show by themselves that rows fold alike. */
    double for_stability;
} window_request;

/* Sites are the window's filled columns. */
typedef struct {
    double score, p_value;
    int sites, repeats; /* the second counts the sites that are left out as tandem repeats */
    double variation;   /* changes a site over the tree; a crowd of near copies counts as few */
    double difference;  /* the share of the sites at which two rows differ, on average */

    /* By column, less `from`. */
    int *partner;        /* in the best stems, as a column of the alignment; or UNPAIRED */
    double *stem_scores; /* of the stem that holds it, or 0 */
    int *site_of;        /* the sites before it */

    window_request request;
    int tiles;
    double *best_stems; /* of each shuffle, in rising order */
    pool memory;
} window_result;

/* Free *out even on failure. */
bf_status window_test(const covariation *data, const window_request *request, window_result *out,
                      bf_error *err);
void window_result_free(window_result *self);

typedef struct {
    int i, j;
} pair_of_columns;

/* The chance that a shuffle has, anywhere, a stem as good as the best part of this helix. So it
 * needs no correction for the search (Westfall and Young 1993). The pairs lie in the window, and go
 * from the outermost inward. */
double window_helix_p_value(const covariation *data, const window_result *window,
                            const pair_of_columns *pairs, int count);

#endif
