/* Subtree pruning and regrafting (SPR) to an edge found by a random walk: the extending SPR of
 * Lakner et al. (2008). */
#include <math.h>

#include "moves/tree/regraft.h"

/* A pruned subtree passes one node, and then each further one with this chance. */
static const double travel_on = 0.5;
enum { LONGEST_WAY = 12 };

static tree_step step_on(const tree_tour *tour, tree_step from, int turns)
{
    const int edge = tree_tour_turn(tour, from.node, from.edge, turns);
    return (tree_step){tree_across(tour->phylogeny, edge, from.node), edge};
}

static double stopping_chance(const tree *phylogeny, int node, int count)
{
    return node >= phylogeny->leaves && count < LONGEST_WAY ? 1 - travel_on : 1;
}

static void propose_spr(tree_tour *tour)
{
    const tree *phylogeny = tour->phylogeny;
    gsl_rng *rng = tour->owner->rng;
    if (tour->node < phylogeny->leaves)
        return;
    const tree_step joint = {tour->node, tour->edge};
    const int side = 1 + random_below(rng, 2);
    tree_step way[LONGEST_WAY] = {step_on(tour, joint, side)};
    if (way[0].node < phylogeny->leaves)
        return;
    int count = 1;
    double stop = 0;
    do {
        way[count] = step_on(tour, way[count - 1], 1 + random_below(rng, 2));
        count++;
        stop = stopping_chance(phylogeny, way[count - 1].node, count);
    } while (random_unit(rng) > stop);
    const double stop_back = stopping_chance(phylogeny, step_on(tour, joint, 3 - side).node, count);
    regraft_propose(tour, way, count, log(stop_back / stop));
}

static void sweep_spr(markov_chain *owner, move_slot *slot)
{
    tree_tour_run(owner, slot, propose_spr);
}

const move spr_move = {
    .name = "spr",
    .changes = PART_TREE,
    .cost = 0.05,
    .prepare = tree_tour_prepare,
    .sweep = sweep_spr,
};
