/* One pass of Felsenstein (1981) pruning over a batch of sites, from the leaves of a tree, or of a
 * part of it, to a root. Nothing is kept, and the few partials in use at a time stay in the
 * processor's cache. */
#ifndef BF_POSTERIOR_LIKELIHOOD_PRUNING_H
#define BF_POSTERIOR_LIKELIHOOD_PRUNING_H
#include "posterior/likelihood/transitions.h"

enum { PRUNING_BATCH = 64 }; /* sites */

typedef struct {
    int node;
    int edge; /* to the node's parent, or NO_EDGE */
    double length;
    int children; /* that the plan includes */
} pruning_step;

/* Each node straight after the subtrees of its children. */
typedef struct {
    pruning_step *steps;
    int count;
} pruning_plan;

typedef struct {
    transitions *tables;
    struct reached_node *reached;
    int *pending;
    prune_input *inputs;
    uint8_t *codes;
    double *buffers;
    double *exponents; /* of the last batch's scaling */
} pruning;

/* Failure shows in the pool. */
void pruning_init(pruning *self, transitions *tables, pool *memory);
void pruning_plan_init(pruning_plan *plan, int leaves, pool *memory);

void pruning_plan_tree(pruning *self, const tree *phylogeny, pruning_plan *plan);

/* Plans the side of an edge on which `from.node` lies, down to its `max_leaves` nearest leaves.
 * The result stands at that node, or with `carried` at the edge's other end. */
void pruning_plan_side(pruning *self, const tree *phylogeny, tree_step from, bool carried,
                       int max_leaves, pruning_plan *plan);

/* The root's partial for up to PRUNING_BATCH sites (see transitions_leaf_codes), with each site
 * multiplied by `factors` unless that is null. Valid until the next call. */
const double *pruning_run(pruning *self, const pruning_plan *plan, const alignment *columns,
                          site_kind kind, const void *sites, int count, const double *factors);

#endif
