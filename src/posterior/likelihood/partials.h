/* Partial likelihoods that are kept between tree moves. Each inner node has one, for the two
 * subtrees behind it as seen from the focus, an edge; moving the focus recomputes only the nodes on
 * its way. The focus's length may change freely. After any other change to the tree, forget every
 * node from there to the focus. A partial depends on its subtrees alone, never on what was kept. */
#ifndef BF_POSTERIOR_LIKELIHOOD_PARTIALS_H
#define BF_POSTERIOR_LIKELIHOOD_PARTIALS_H
#include "core/structure.h"
#include "posterior/likelihood/transitions.h"

typedef struct partials partials;

/* The partial of the subtree behind `node`, carried across an edge of some length, or at the node
 * for NO_EDGE. The edge only names a place for its matrix, so two branches in one call need
 * different edges. */
typedef struct {
    int node;
    int edge;
    double length;
} branch;

/* The branch that reaches `node` across one of its edges. */
static inline branch branch_from(const tree *phylogeny, int node, int edge)
{
    return (branch){tree_across(phylogeny, edge, node), edge, phylogeny->edges[edge].length};
}

static inline branch branch_at(int node)
{
    return (branch){node, NO_EDGE, 0};
}

enum { SPARE_NODES = 2 }; /* for trees that are only proposed; numbered from the node count */

/* Null, with the pool failed, if memory runs out. */
partials *partials_create(transitions *tables, int max_columns, pool *memory);

/* Keeps the partials if `key`, a fingerprint of the other two, is the same as last time. */
void partials_use_sites(partials *self, const alignment *columns, const structure *pairs,
                        uint64_t key);

/* For a move that changes one row at a time: uses each site as site_patterns_list() says. A row may
 * change while the focus is its leaf's edge, and is then read again. */
void partials_use_listed_sites(partials *self, const alignment *columns, int pairs,
                               const tree *phylogeny);
void partials_read_row(partials *self, const alignment *columns, int leaf);

/* Moves the focus to a leaf's edge. For each site, out[kind] then holds the likelihood of the other
 * rows with each rate and each state that the leaf shows, up to a factor. Valid until the next
 * call. */
void partials_at_leaf(partials *self, int leaf, const double *out[SITE_KINDS]);

/* Borrows the tree, and keeps the partials if it is as partials_release() last saw it. */
void partials_use_tree(partials *self, const tree *phylogeny);
void partials_release(partials *self);

void partials_focus(partials *self, int edge);
void partials_forget(partials *self, int node);
void partials_forget_all(partials *self);

/* Sets a spare node to the meeting of two branches, of which it may be one. */
void partials_join(partials *self, branch a, branch b, int spare);

/* The log likelihood of the tree in which two branches meet. */
double partials_meet(partials *self, branch a, branch b);

/* Moves the focus, and gives the log likelihood of the tree. */
double partials_total(partials *self, int edge);

/* Prepares the log likelihood of two nodes as a function of the length of an edge between them,
 * which is then far cheaper than partials_meet(), until that is next called. */
void partials_prepare_curve(partials *self, int a, int b);
double partials_curve(partials *self, double length);

#endif
