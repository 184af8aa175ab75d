/* Maximum weight matching in a general graph, by Edmonds' (1965) blossom algorithm. */
#ifndef BF_SUMMARY_DECODE_MAX_WEIGHT_MATCHING_H
#define BF_SUMMARY_DECODE_MAX_WEIGHT_MATCHING_H
#include "core/errors.h"

typedef struct {
    int a, b;      /* different vertices, from 0 */
    double weight; /* positive and finite */
} weighted_edge;

/* Sets mate[v] to the vertex matched with v, or -1. Exact for the weights rounded to 2^-50 of the
 * largest, so that no rounding error can build up. */
bf_status matching_find(int vertices, const weighted_edge *edges, int edge_count, int *mate,
                        bf_error *err);

#endif
