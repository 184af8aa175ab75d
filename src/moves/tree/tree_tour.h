/* What tree moves share: a walk around the tree, as if it were drawn in a plane, that passes each
 * edge once in each direction. Neighbouring proposals then reuse nearly all partials.
 *
 * The drawing and the tour's position are auxiliary variables, drawn uniformly. A step is a
 * bijection on them, and so keeps them uniform: a tour of a fixed number of steps is valid even
 * while proposals, each reversible on the drawn tree, change the topology under it. */
#ifndef BF_MOVES_TREE_TREE_TOUR_H
#define BF_MOVES_TREE_TREE_TOUR_H
#include "moves/chain.h"

typedef struct {
    markov_chain *owner;
    move_slot *slot;
    tree *phylogeny;
    partials *kept;
    double length; /* of the tree */
    int edge;
    int node;        /* the end of the edge at which the tour arrives */
    bool *clockwise; /* by node: whether its edges are drawn in their stored order */
} tree_tour;

/* The `prepare` of a move that makes tours. */
void *tree_tour_prepare(const target *posterior, pool *memory);

/* Starts a tour; `clockwise` is what tree_tour_prepare() gave. */
tree_tour tree_tour_start(markov_chain *owner, move_slot *slot, bool *clockwise);

/* Takes the slot's effort times `steps`, calling `propose` at each. That keeps the tree, the
 * partials and the chain's likelihood in step. */
void tree_tour_walk(tree_tour *tour, int steps, void (*propose)(tree_tour *tour));

/* Both, for once around the tree, in a move that has no other scratch. */
void tree_tour_run(markov_chain *owner, move_slot *slot, void (*propose)(tree_tour *tour));

/* Whether a move may take this edge's split out of the tree. A fixed topology frees only the edges
 * that resolve a polytomy. A move across those keeps each node in its polytomy, so the way back
 * is open too. */
static inline bool tree_tour_may_break(const tree_tour *tour, int edge)
{
    return (tour->owner->target->fixed & PART_TOPOLOGY) == 0 ||
           tree_edge_resolves_polytomy(tour->phylogeny, edge);
}

/* chain_accept() for a tree with this log likelihood, which is longer by `growth`. */
bool tree_tour_accept(tree_tour *tour, double log_likelihood, double growth, double log_hastings);

/* Brings the rest of the chain up to date with its tree. */
void tree_tour_finish(const tree_tour *tour);

/* The edge that is drawn `turns` (1 or 2) after `edge` around an inner node. */
int tree_tour_turn(const tree_tour *tour, int node, int edge, int turns);

#endif
