/* Nearest-neighbour interchange (NNI; Robinson 1971). */
#include "moves/tree/tree_tour.h"

static branch branch_after(const tree_tour *tour, int node, int turns)
{
    return branch_from(tour->phylogeny, node, tree_tour_turn(tour, node, tour->edge, turns));
}

/* Swaps the subtree that the tour would reach last at the near end of its edge for either of those
 * at the far end. Each keeps its own edge, so the proposal is its own inverse. */
static void propose_nni(tree_tour *tour)
{
    tree *phylogeny = tour->phylogeny;
    const int edge = tour->edge, far = tour->node, near = tree_across(phylogeny, edge, far);
    if (near < phylogeny->leaves || far < phylogeny->leaves || !tree_tour_may_break(tour, edge))
        return;
    const int turns = 1 + random_below(tour->owner->rng, 2);
    const branch leaving = branch_after(tour, near, 1), coming = branch_after(tour, far, turns);

    const int spare = phylogeny->node_count;
    partials_focus(tour->kept, edge);
    partials_join(tour->kept, branch_after(tour, near, 2), coming, spare);
    partials_join(tour->kept, branch_after(tour, far, 3 - turns), leaving, spare + 1);
    const branch near_side = {spare, edge, phylogeny->edges[edge].length};
    const double log_likelihood = partials_meet(tour->kept, near_side, branch_at(spare + 1));
    if (!tree_tour_accept(tour, log_likelihood, 0, 0))
        return;
    tree_replace_edge(phylogeny, near, leaving.edge, coming.edge);
    tree_replace_edge(phylogeny, far, coming.edge, leaving.edge);
    phylogeny->edges[coming.edge] = (tree_edge){{near, coming.node}, coming.length};
    phylogeny->edges[leaving.edge] = (tree_edge){{far, leaving.node}, leaving.length};
    partials_forget(tour->kept, near);
    partials_forget(tour->kept, far);
}

static void sweep_nni(markov_chain *owner, move_slot *slot)
{
    tree_tour_run(owner, slot, propose_nni);
}

const move nni_move = {
    .name = "nni",
    .changes = PART_TOPOLOGY,
    .cost = 0.03,
    .prepare = tree_tour_prepare,
    .sweep = sweep_nni,
};
