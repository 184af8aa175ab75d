/* Sliding-window and multiplier proposals for edge lengths (see Lakner et al. 2008). */
#include <math.h>

#include "core/numbers.h"
#include "moves/tree/tree_tour.h"

/* Once an edge's curve is prepared, further proposals on it cost little. */
enum { TRIES_PER_EDGE = 4 };

static const double half_window = 0.1;

typedef struct {
    double length;
    double log_hastings;
} length_proposal;

static double random_shift(gsl_rng *rng)
{
    return 2 * random_unit(rng) - 1;
}

static double window_width(double length)
{
    return min_real(length, half_window) + half_window;
}

static length_proposal draw_in_window(const tree_tour *tour, double length)
{
    const double width = window_width(length);
    const double next = length + half_window - width * random_unit(tour->owner->rng);
    return (length_proposal){next, log(width / window_width(next))};
}

/* A step in ln(length + offset), reflected at length 0. The data cannot tell apart lengths well
 * under one change a sequence; with that offset a step crosses all of them, and can leave 0. */
static length_proposal draw_scaled(const tree_tour *tour, double length)
{
    const double offset = 1.0 / tour->owner->target->family->longest;
    const double before = log1p(length / offset);
    const double after = fabs(before + tour->slot->step * random_shift(tour->owner->rng));
    return (length_proposal){offset * expm1(after), after - before};
}

static void change_length(tree_tour *tour)
{
    tree_edge *edge = &tour->phylogeny->edges[tour->edge];
    if (tour->node != edge->node[0])
        return; /* one of the two passes is enough */
    partials_focus(tour->kept, tour->edge);
    partials_prepare_curve(tour->kept, edge->node[0], edge->node[1]);
    for (int k = 0; k < TRIES_PER_EDGE; k++) {
        const length_proposal next = tour->slot->move == &edge_window_move
                                         ? draw_in_window(tour, edge->length)
                                         : draw_scaled(tour, edge->length);
        if (tree_tour_accept(tour, partials_curve(tour->kept, next.length),
                             next.length - edge->length, next.log_hastings))
            edge->length = next.length;
    }
}

static void sweep_edges(markov_chain *owner, move_slot *slot)
{
    tree_tour_run(owner, slot, change_length);
}

/* Takes no steps of its tour. The chain's proposal keeps the tree to go back to. */
static void sweep_tree_scale(markov_chain *owner, move_slot *slot)
{
    tree_tour tour = tree_tour_start(owner, slot, slot->scratch);
    tree *phylogeny = tour.phylogeny, *before = &owner->proposal.tree;
    const int edges = phylogeny->edge_count;
    for (int left = chain_proposal_count(owner, slot, 1); left > 0; left--) {
        const double log_factor = slot->step * random_shift(owner->rng) / sqrt(edges);
        const double factor = exp(log_factor);
        tree_copy(before, phylogeny);
        for (int e = 0; e < edges; e++)
            phylogeny->edges[e].length *= factor;
        partials_forget_all(tour.kept);
        if (tree_tour_accept(&tour, partials_total(tour.kept, tour.edge),
                             (factor - 1) * tour.length, edges * log_factor))
            continue;
        tree_copy(phylogeny, before);
        partials_forget_all(tour.kept);
    }
    tree_tour_finish(&tour);
}

const move edge_window_move = {
    .name = "edge_window",
    .changes = PART_LENGTHS,
    .cost = 0.08,
    .prepare = tree_tour_prepare,
    .sweep = sweep_edges,
};

const move edge_scale_move = {
    .name = "edge_scale",
    .changes = PART_LENGTHS,
    .cost = 0.08,
    .first_step = 1.5,
    .max_step = 5,
    .prepare = tree_tour_prepare,
    .sweep = sweep_edges,
};

const move tree_scale_move = {
    .name = "tree_scale",
    .changes = PART_LENGTHS,
    .cost = 0.02,
    .first_step = 1.5,
    .max_step = 5,
    .prepare = tree_tour_prepare,
    .sweep = sweep_tree_scale,
};
