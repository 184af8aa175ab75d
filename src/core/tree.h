/* An unrooted binary tree. Nodes below `leaves` are the sequences; the others have three edges.
 * Two leaves share one edge, and one leaf has none. A polytomy is several inner nodes, joined by
 * edges of length 0. */
#ifndef BF_CORE_TREE_H
#define BF_CORE_TREE_H
#include <stdbool.h>

#include "core/errors.h"

enum { NO_EDGE = -1 };

typedef struct {
    int node[2];
    double length;
} tree_edge;

typedef struct {
    int edge[3]; /* a leaf uses the first; the rest are NO_EDGE */
    /* Inner nodes that resolve the same polytomy of a given tree share a number above 0. */
    int polytomy;
} tree_node;

typedef struct {
    int leaves;
    int node_count; /* edge_count + 1 */
    int edge_count;
    tree_node *nodes;
    tree_edge *edges;
} tree;

static inline int tree_edges_for(int leaves)
{
    return leaves > 1 ? 2 * leaves - 3 : 0;
}

/* Unconnected nodes, for tree_connect to join. Failure zeroes *self. */
bf_status tree_init(tree *self, int leaves, bf_error *err);
void tree_free(tree *self);
void tree_copy(tree *to, const tree *from);

/* Whether two trees of one size are the same down to the numbering of their edges. */
bool tree_identical(const tree *a, const tree *b);

/* Takes every edge off its nodes. */
void tree_disconnect(tree *self);

/* Makes `edge` join a and b, in the first free place of each. */
void tree_connect(tree *self, int edge, int a, int b, double length);

static inline int tree_across(const tree *self, int edge, int node)
{
    return self->edges[edge].node[0] + self->edges[edge].node[1] - node;
}

/* Puts `edge` in the place that `old` has at an inner node or a leaf. */
static inline void tree_replace_edge(tree *self, int node, int old, int edge)
{
    int *edges = self->nodes[node].edge;
    edges[(edges[1] == old) + 2 * (edges[2] == old)] = edge;
}

/* Whether an edge stands for no split, since it only joins two parts of a polytomy. */
static inline bool tree_edge_is_collapsed(const tree *self, int edge)
{
    const tree_edge *own = &self->edges[edge];
    return own->length == 0 && own->node[0] >= self->leaves && own->node[1] >= self->leaves;
}

/* Whether an edge joins two nodes of one `polytomy`, whatever length it has been given since. */
static inline bool tree_edge_resolves_polytomy(const tree *self, int edge)
{
    const int *ends = self->edges[edge].node;
    const int polytomy = self->nodes[ends[0]].polytomy;
    return polytomy != 0 && polytomy == self->nodes[ends[1]].polytomy;
}

double tree_length(const tree *self);

/* A node, and its edge that points toward where a walk started. */
typedef struct {
    int node;
    int edge;
} tree_step;

/* Lists the nodes on `node`'s side of `edge` (all nodes for NO_EDGE), each before those beyond
 * it, and returns their number. Read backwards, children come first. Does not recurse. */
int tree_walk(const tree *self, int node, int edge, tree_step *steps);

/* Sets each node's `polytomy` from the collapsed edges. `steps` has room for the nodes. */
void tree_number_polytomies(tree *self, tree_step *steps);

#endif
