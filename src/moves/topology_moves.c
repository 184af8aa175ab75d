#include <math.h>

#include "moves/tree_moves.h"
#include "moves/tree_tour.h"

/* A pruned subtree travels one edge, and then each further one with this chance. */
static const double travel_on = 0.5;
enum { MAX_TRAVEL = 12 };

/* What `node` hears across one of its edges. */
static branch heard_at(const tree *phylogeny, int node, int edge)
{
    return (branch){tree_across(phylogeny, edge, node), edge, phylogeny->edges[edge].length};
}

static branch at_node(int node)
{
    return (branch){node, NO_EDGE, 0};
}

static void replace_edge(tree *phylogeny, int node, int old, int edge)
{
    int *edges = phylogeny->nodes[node].edge;
    edges[(edges[1] == old) + 2 * (edges[2] == old)] = edge;
}

/* Swaps the subtree that the tour would reach last at the near end of its edge for either of those
 * at the far end. Each keeps its own edge, so the proposal is its own inverse. */
static void propose_nni(tree_tour *tour)
{
    tree *phylogeny = tour->phylogeny;
    const int edge = tour->edge, far = tour->node, near = tree_across(phylogeny, edge, far);
    if (near < phylogeny->leaves || far < phylogeny->leaves)
        return;
    const int turns = 1 + random_below(tour->owner->rng, 2);
    const branch leaving = heard_at(phylogeny, near, tree_tour_turn(tour, near, edge, 1));
    const branch near_rest = heard_at(phylogeny, near, tree_tour_turn(tour, near, edge, 2));
    const branch coming = heard_at(phylogeny, far, tree_tour_turn(tour, far, edge, turns));
    const branch far_rest = heard_at(phylogeny, far, tree_tour_turn(tour, far, edge, 3 - turns));

    const int spare = phylogeny->node_count;
    partials_focus(tour->kept, edge);
    partials_join(tour->kept, near_rest, coming, spare);
    partials_join(tour->kept, far_rest, leaving, spare + 1);
    const double log_likelihood = partials_meet(
        tour->kept, (branch){spare, edge, phylogeny->edges[edge].length}, at_node(spare + 1));
    if (!tree_move_accept(tour->owner, tour->slot, log_likelihood, 0, 0))
        return;
    replace_edge(phylogeny, near, leaving.edge, coming.edge);
    replace_edge(phylogeny, far, coming.edge, leaving.edge);
    phylogeny->edges[coming.edge] = (tree_edge){{near, coming.node}, coming.length};
    phylogeny->edges[leaving.edge] = (tree_edge){{far, leaving.node}, leaving.length};
    partials_forget(tour->kept, near);
    partials_forget(tour->kept, far);
}

/* The way of a pruned subtree, whose joint leaves the edges `behind` and `ahead`. */
typedef struct {
    int joint;
    branch behind, ahead;
    int count;
    tree_step passed[MAX_TRAVEL]; /* each node with the edge by which it is left */
    branch aside[MAX_TRAVEL];     /* what joins the way there */
    branch goal;                  /* the edge that takes the joint, and its far end */
    double near_length;           /* from the last node passed to the joint */
} regraft;

static bool may_travel_on(const tree *phylogeny, int node, int travelled)
{
    return node >= phylogeny->leaves && travelled < MAX_TRAVEL;
}

/* Returns false if there is no way ahead. */
static bool draw_regraft(const tree_tour *tour, regraft *way)
{
    const tree *phylogeny = tour->phylogeny;
    gsl_rng *rng = tour->owner->rng;
    const int joint = tour->node, side = 1 + random_below(rng, 2);
    way->joint = joint;
    way->ahead = heard_at(phylogeny, joint, tree_tour_turn(tour, joint, tour->edge, side));
    way->behind = heard_at(phylogeny, joint, tree_tour_turn(tour, joint, tour->edge, 3 - side));
    if (way->ahead.node < phylogeny->leaves)
        return false;
    way->count = 0;
    way->goal = way->ahead;
    do {
        const int node = way->goal.node, entry = way->goal.edge, turns = 1 + random_below(rng, 2);
        way->goal = heard_at(phylogeny, node, tree_tour_turn(tour, node, entry, turns));
        way->aside[way->count] =
            heard_at(phylogeny, node, tree_tour_turn(tour, node, entry, 3 - turns));
        way->passed[way->count++] = (tree_step){node, way->goal.edge};
    } while (may_travel_on(phylogeny, way->goal.node, way->count) && random_unit(rng) < travel_on);
    way->near_length = way->goal.length * random_unit(rng);
    return true;
}

/* The chances of stopping, and the Jacobian of merging two edges and splitting another. */
static double regraft_log_hastings(const tree *phylogeny, const regraft *way)
{
    const double stop = may_travel_on(phylogeny, way->goal.node, way->count) ? 1 - travel_on : 1;
    const double stop_back =
        may_travel_on(phylogeny, way->behind.node, way->count) ? 1 - travel_on : 1;
    return log(stop_back / stop * way->goal.length / (way->behind.length + way->ahead.length));
}

/* The edge `ahead` becomes the merged one, which frees `behind` for the near part of the goal. */
static double regraft_log_likelihood(const tree_tour *tour, const regraft *way)
{
    const tree *phylogeny = tour->phylogeny;
    const int spare = phylogeny->node_count;
    partials_focus(tour->kept, tour->edge);
    branch rest = {way->behind.node, way->ahead.edge, way->behind.length + way->ahead.length};
    for (int k = 0; k < way->count; k++) {
        partials_join(tour->kept, rest, way->aside[k], spare);
        rest = (branch){spare, way->passed[k].edge, phylogeny->edges[way->passed[k].edge].length};
    }
    const branch near = {spare, way->behind.edge, way->near_length};
    const branch far = {way->goal.node, way->goal.edge, way->goal.length - way->near_length};
    partials_join(tour->kept, near, far, spare);
    return partials_meet(tour->kept, heard_at(phylogeny, way->joint, tour->edge), at_node(spare));
}

static void apply_regraft(tree_tour *tour, const regraft *way)
{
    tree *phylogeny = tour->phylogeny;
    const branch behind = way->behind, ahead = way->ahead, goal = way->goal;
    const int joint = way->joint, last = way->passed[way->count - 1].node;
    replace_edge(phylogeny, behind.node, behind.edge, ahead.edge);
    replace_edge(phylogeny, last, goal.edge, behind.edge);
    replace_edge(phylogeny, joint, ahead.edge, goal.edge);
    phylogeny->edges[ahead.edge] =
        (tree_edge){{behind.node, ahead.node}, behind.length + ahead.length};
    phylogeny->edges[behind.edge] = (tree_edge){{joint, last}, way->near_length};
    phylogeny->edges[goal.edge] = (tree_edge){{joint, goal.node}, goal.length - way->near_length};
    tour->clockwise[joint] = random_below(tour->owner->rng, 2);

    partials_forget(tour->kept, joint);
    partials_forget(tour->kept, behind.node);
    for (int k = 0; k < way->count; k++)
        partials_forget(tour->kept, way->passed[k].node);
}

/* Prunes what lies behind the tour, with the node at which it arrives as the joint. */
static void propose_spr(tree_tour *tour)
{
    regraft way;
    if (tour->node < tour->phylogeny->leaves || !draw_regraft(tour, &way))
        return;
    if (tree_move_accept(tour->owner, tour->slot, regraft_log_likelihood(tour, &way), 0,
                         regraft_log_hastings(tour->phylogeny, &way)))
        apply_regraft(tour, &way);
}

static void sweep_nni(chain *owner, move_slot *slot)
{
    tree_tour_run(owner, slot, propose_nni);
}

static void sweep_spr(chain *owner, move_slot *slot)
{
    tree_tour_run(owner, slot, propose_spr);
}

const move nni_move = {
    .name = "nni",
    .changes = PART_TOPOLOGY,
    .prepare = tree_tour_prepare,
    .sweep = sweep_nni,
};

const move spr_move = {
    .name = "spr",
    .changes = PART_TREE,
    .prepare = tree_tour_prepare,
    .sweep = sweep_spr,
};
