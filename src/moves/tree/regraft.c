#include "moves/tree/regraft.h"

#include <math.h>

/* The new edges, which take the numbers of the old. */
typedef struct {
    branch merged; /* from the first node of the way to the joint's other neighbour */
    branch near;   /* from the joint to the last node that the way passes */
    branch far;    /* from the joint to the end of the way */
} new_edges;

static branch third_branch(const tree *phylogeny, int node, int first, int second)
{
    const int *edges = phylogeny->nodes[node].edge;
    return branch_from(phylogeny, node, edges[0] + edges[1] + edges[2] - first - second);
}

static double log_likelihood_after(const tree_tour *tour, const tree_step *way, int count,
                                   new_edges made)
{
    const tree *phylogeny = tour->phylogeny;
    const int spare = phylogeny->node_count;
    partials_focus(tour->kept, tour->edge);
    branch rest = made.merged;
    for (int k = 1; k < count; k++) {
        const branch aside = third_branch(phylogeny, way[k - 1].node, way[k - 1].edge, way[k].edge);
        partials_join(tour->kept, rest, aside, spare);
        rest = (branch){spare, way[k].edge, phylogeny->edges[way[k].edge].length};
    }
    partials_join(tour->kept, (branch){spare, made.near.edge, made.near.length}, made.far, spare);
    return partials_meet(tour->kept, branch_from(phylogeny, tour->node, tour->edge),
                         branch_at(spare));
}

static void apply(tree_tour *tour, const tree_step *way, int count, new_edges made)
{
    tree *phylogeny = tour->phylogeny;
    const int joint = tour->node;
    tree_replace_edge(phylogeny, made.merged.node, made.near.edge, made.merged.edge);
    tree_replace_edge(phylogeny, made.near.node, made.far.edge, made.near.edge);
    tree_replace_edge(phylogeny, joint, made.merged.edge, made.far.edge);
    phylogeny->edges[made.merged.edge] =
        (tree_edge){{way[0].node, made.merged.node}, made.merged.length};
    phylogeny->edges[made.near.edge] = (tree_edge){{joint, made.near.node}, made.near.length};
    phylogeny->edges[made.far.edge] = (tree_edge){{joint, made.far.node}, made.far.length};
    tour->clockwise[joint] = random_below(tour->owner->rng, 2);

    partials_forget(tour->kept, joint);
    partials_forget(tour->kept, made.merged.node);
    for (int k = 0; k < count - 1; k++)
        partials_forget(tour->kept, way[k].node);
}

void regraft_propose(tree_tour *tour, const tree_step *way, int count, double log_hastings)
{
    /* The splits that are lost are those of the edges that the subtree passes. */
    for (int k = 0; k < count - 1; k++)
        if (!tree_tour_may_break(tour, way[k].edge))
            return;
    const tree *phylogeny = tour->phylogeny;
    const tree_step goal = way[count - 1];
    const branch behind = third_branch(phylogeny, tour->node, tour->edge, way[0].edge);
    const double whole = phylogeny->edges[goal.edge].length;
    const double part = whole * random_unit(tour->owner->rng);
    const new_edges made = {
        .merged = {behind.node, way[0].edge, behind.length + phylogeny->edges[way[0].edge].length},
        .near = {way[count - 2].node, behind.edge, part},
        .far = {goal.node, goal.edge, whole - part},
    };
    const double log_jacobian = log(whole / made.merged.length);
    if (tree_tour_accept(tour, log_likelihood_after(tour, way, count, made), 0,
                         log_hastings + log_jacobian))
        apply(tour, way, count, made);
}
