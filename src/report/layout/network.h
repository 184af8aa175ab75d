/* The consensus network (Holland and Moulton 2003) as a planar circular split network (Dress and
 * Huson 2004). A split is a band of parallel edges, and two splits that conflict cross in a box. */
#ifndef BF_REPORT_NETWORK_H
#define BF_REPORT_NETWORK_H
#include "report/layout/plane.h"
#include "summary/summary.h"

typedef struct {
    int from, to; /* `from` is on the side of sequence 0 */
    int split;
} network_edge;

typedef struct {
    int leaves;
    int *order; /* the sequences round the circle */

    /* For each split: the places in `order` of its side; or 0 and 0 if it cannot be drawn. */
    int *first, *last;
    int left_out;

    int vertex_count;
    int edge_count;
    network_edge *edges; /* ordered so that `from` is vertex 0 or the `to` of an earlier one */
    int *vertex_of;      /* each sequence */
} network;

/* Takes the splits in their order, leaving out each that cannot be drawn with those before.
 * False if the pool fails. */
bool network_build(const tree_split *splits, int count, int leaves, pool *memory, network *out);

/* Writes the vertices' places by the equal-angle rule, for any lengths of the splits. */
void network_place(const network *self, const double *lengths, point *vertices);

/* The direction in which a place in `order` lies. */
point network_direction(const network *self, double place);

#endif
