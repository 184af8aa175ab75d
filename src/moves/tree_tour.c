#include "moves/tree_tour.h"

void *tree_tour_prepare(const target *posterior, pool *memory)
{
    return POOL_NEW(memory, bool, 2 * posterior->family->count);
}

int tree_tour_turn(const tree_tour *tour, int node, int edge, int turns)
{
    const int *edges = tour->phylogeny->nodes[node].edge;
    const int place = (edges[1] == edge) + 2 * (edges[2] == edge);
    return edges[(place + (tour->clockwise[node] ? turns : 3 - turns)) % 3];
}

static void draw_start(tree_tour *tour)
{
    const tree *phylogeny = tour->phylogeny;
    gsl_rng *rng = tour->owner->rng;
    for (int node = phylogeny->leaves; node < phylogeny->node_count; node++)
        tour->clockwise[node] = random_below(rng, 2);
    tour->edge = random_below(rng, phylogeny->edge_count);
    tour->node = phylogeny->edges[tour->edge].node[random_below(rng, 2)];
}

void tree_tour_run(chain *owner, move_slot *slot, void (*propose)(tree_tour *tour))
{
    tree *phylogeny = &owner->state.tree;
    const int steps = chain_proposal_count(owner, slot, 2 * phylogeny->edge_count);
    tree_tour tour = {
        .owner = owner,
        .slot = slot,
        .phylogeny = phylogeny,
        .kept = likelihood_partials(owner->likelihood, &owner->state.structure, phylogeny),
        .clockwise = slot->scratch,
    };
    draw_start(&tour);
    for (int k = 0; k < steps; k++) {
        propose(&tour);
        if (tour.node >= phylogeny->leaves)
            tour.edge = tree_tour_turn(&tour, tour.node, tour.edge, 1);
        tour.node = tree_across(phylogeny, tour.edge, tour.node);
    }
    tree_move_finish(owner, tour.kept);
}

bool tree_move_accept(chain *owner, move_slot *slot, double log_likelihood, double growth,
                      double log_hastings)
{
    const double weighted = owner->likelihood_weight * log_likelihood;
    const double log_ratio = owner->beta * (weighted - owner->scores.likelihood) -
                             growth / owner->target->model->mean_edge_length;
    if (!chain_accept(owner, slot, log_ratio, log_hastings))
        return false;
    owner->scores.likelihood = weighted;
    return true;
}

void tree_move_finish(chain *owner, partials *kept)
{
    partials_release(kept);
    likelihood_use_tree(owner->likelihood, &owner->state.tree);
    owner->scores.tree_prior = target_tree_prior(owner->target, &owner->state.tree);
    state_scores_sum(&owner->scores);
}
