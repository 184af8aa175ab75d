#include "moves/tree/tree_tour.h"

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

tree_tour tree_tour_start(markov_chain *owner, move_slot *slot, bool *clockwise)
{
    tree *phylogeny = &owner->state.tree;
    for (int node = phylogeny->leaves; node < phylogeny->node_count; node++)
        clockwise[node] = random_below(owner->rng, 2);
    const int start = random_below(owner->rng, 2 * phylogeny->edge_count);
    return (tree_tour){
        .owner = owner,
        .slot = slot,
        .phylogeny = phylogeny,
        .kept = likelihood_partials(owner->likelihood, &owner->state.structure, phylogeny),
        .length = tree_length(phylogeny),
        .edge = start / 2,
        .node = phylogeny->edges[start / 2].node[start % 2],
        .clockwise = clockwise,
    };
}

void tree_tour_walk(tree_tour *tour, int steps, void (*propose)(tree_tour *tour))
{
    for (int left = chain_proposal_count(tour->owner, tour->slot, steps);
         left > 0 && chain_goes_on(tour->owner); left--) {
        propose(tour);
        if (tour->node >= tour->phylogeny->leaves)
            tour->edge = tree_tour_turn(tour, tour->node, tour->edge, 1);
        tour->node = tree_across(tour->phylogeny, tour->edge, tour->node);
    }
    tree_tour_finish(tour);
}

void tree_tour_run(markov_chain *owner, move_slot *slot, void (*propose)(tree_tour *tour))
{
    tree_tour tour = tree_tour_start(owner, slot, slot->scratch);
    tree_tour_walk(&tour, 2 * tour.phylogeny->edge_count, propose);
}

bool tree_tour_accept(tree_tour *tour, double log_likelihood, double growth, double log_hastings)
{
    markov_chain *owner = tour->owner;
    const double weighted = owner->likelihood_weight * log_likelihood;
    const double log_ratio = owner->beta * (weighted - owner->scores.likelihood) +
                             target_tree_prior_change(owner->target, tour->length, growth);
    if (!chain_accept(owner, tour->slot, log_ratio, log_hastings))
        return false;
    owner->scores.likelihood = weighted;
    tour->length += growth;
    return true;
}

void tree_tour_finish(const tree_tour *tour)
{
    markov_chain *owner = tour->owner;
    partials_release(tour->kept);
    likelihood_use_tree(owner->likelihood, tour->phylogeny);
    owner->scores.tree_prior = target_tree_prior(owner->target, tour->phylogeny);
    state_scores_sum(&owner->scores);
}
