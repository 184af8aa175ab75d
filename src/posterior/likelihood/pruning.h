/* One pass of Felsenstein (1981) pruning over a batch of sites, from the leaves of a tree, or of a
 * part of it, to a root. Nothing is kept, and a node takes over a child's buffer, so that the
 * partials stay in the processor's cache. */
#ifndef BF_POSTERIOR_LIKELIHOOD_PRUNING_H
#define BF_POSTERIOR_LIKELIHOOD_PRUNING_H
#include "posterior/likelihood/transitions.h"

enum { PRUNING_BATCH = 64 }; /* sites */

/* The start of a tree_walk() on one side of an edge. An inner node whose children are not among the
 * steps counts as missing data. */
typedef struct {
    const tree *phylogeny;
    tree_step *steps;
    int count; /* odd, since children come in twos */

    /* With `weights`, the side is carried across the edge and multiplied by them. Otherwise it
     * stays at its own end, where the leaf `far_leaf` joins it across the edge, unless that is
     * negative. */
    const double *weights;
    int far_leaf;
} pruning_plan;

typedef struct {
    transitions *tables;
    prune_input *inputs; /* by node: its message to its parent */
    uint8_t *codes;
    double *buffers;
    double *exponents; /* of the last batch's scaling */
} pruning;

/* Failure shows in the pool. */
void pruning_init(pruning *self, transitions *tables, pool *memory);

/* The root's partial for up to PRUNING_BATCH sites (see transitions_leaf_codes). Valid until the
 * next call. */
const double *pruning_run(pruning *self, const pruning_plan *plan, const alignment *columns,
                          site_kind kind, const column_pair *sites, int count);

#endif
