/* Parsimony-guided subtree pruning and regrafting (SPR). Regrafts a subtree on any other edge,
 * drawn in proportion to its length and to a penalty for each change that parsimony needs there.
 * The pruned tree, and so each weight, is the same on the way back. Under a fixed topology the
 * choice is among the edges within and around the joint's polytomy. */
#include <limits.h>
#include <math.h>

#include "core/numbers.h"
#include "moves/tree/parsimony.h"
#include "moves/tree/regraft.h"

/* Each proposal reads the whole tree, so only a cap on their number keeps a sweep linear. */
enum { MOST_STEPS = 800 };

/* In log weight. Well under what the likelihood charges, since parsimony is only a rough
 * estimate. */
static const double change_cost = 0.7;

/* Beyond this many changes over the best edge, the penalty grows no more. */
enum { PENALTIES = 64 };

typedef struct {
    bool *clockwise;
    parsimony fitch;
    tree_step *walk;
    tree_step *way;
    int *changes;    /* by node */
    int *edge_above; /* by node, in the walk */
    double *weights; /* by place in the walk */
    double penalties[PENALTIES];
} guided_scratch;

static void *prepare(const target *posterior, pool *memory)
{
    const int leaves = posterior->family->count;
    guided_scratch *self = POOL_NEW(memory, guided_scratch, 1);
    if (self == NULL)
        return NULL;
    *self = (guided_scratch){
        .clockwise = tree_tour_prepare(posterior, memory),
        .walk = POOL_NEW(memory, tree_step, 2 * leaves),
        .way = POOL_NEW(memory, tree_step, leaves),
        .changes = POOL_NEW(memory, int, 2 * leaves),
        .edge_above = POOL_NEW(memory, int, 2 * leaves),
        .weights = POOL_NEW(memory, double, 2 * leaves),
    };
    parsimony_init(&self->fitch, leaves, posterior->max_columns, memory);
    return self;
}

/* Whether the subtree may go to the edges of this inner node. */
static bool may_reach(const tree_tour *tour, int node)
{
    const tree_node *nodes = tour->phylogeny->nodes;
    return (tour->owner->target->fixed & PART_TOPOLOGY) == 0 ||
           (nodes[node].polytomy != 0 && nodes[node].polytomy == nodes[tour->node].polytomy);
}

/* Weighs the edges to which the subtree may go, and returns the weight of the one that it leaves.
 */
static double weigh_edges(guided_scratch *self, const tree_tour *tour)
{
    const tree *phylogeny = tour->phylogeny;
    tree_walk(phylogeny, tour->node, NO_EDGE, self->walk);
    parsimony_regraft_changes(&self->fitch, phylogeny, self->walk,
                              tree_across(phylogeny, tour->edge, tour->node), self->changes);
    int fewest = INT_MAX;
    for (int node = 0; node < phylogeny->node_count; node++)
        fewest = min_int(fewest, self->changes[node] < 0 ? INT_MAX : self->changes[node]);
    for (int k = 1; k < phylogeny->node_count; k++) {
        const tree_step step = self->walk[k];
        const int excess = min_int(self->changes[step.node] - fewest, PENALTIES - 1);
        const int above = tree_across(phylogeny, step.edge, step.node);
        const bool is_barred = excess < 0 || !may_reach(tour, above);
        self->weights[k] =
            is_barred ? 0 : phylogeny->edges[step.edge].length * self->penalties[excess];
        self->edge_above[step.node] = step.edge;
    }
    const double own = self->weights[1] + self->weights[2] + self->weights[3];
    self->weights[1] = self->weights[2] = self->weights[3] = 0;
    return own;
}

static void propose(tree_tour *tour)
{
    guided_scratch *self = tour->slot->scratch;
    const tree *phylogeny = tour->phylogeny;
    if (tour->node < phylogeny->leaves || !may_reach(tour, tour->node))
        return;
    const double own = weigh_edges(self, tour);
    const int goal = random_weighted(tour->owner->rng, self->weights, phylogeny->node_count);
    if (goal < 0)
        return;
    double others = 0;
    for (int k = 0; k < phylogeny->node_count; k++)
        others += k != goal ? self->weights[k] : 0;
    const double chosen = self->weights[goal];

    tree_step *end = self->way + phylogeny->leaves, *way = end;
    for (int node = self->walk[goal].node; node != tour->node;
         node = tree_across(phylogeny, way->edge, node))
        *--way = (tree_step){node, self->edge_above[node]};
    regraft_propose(tour, way, (int)(end - way),
                    log(own / (own + others)) - log(chosen / (chosen + others)));
}

static void sweep(markov_chain *owner, move_slot *slot)
{
    guided_scratch *self = slot->scratch;
    const double penalty = exp(-change_cost * min_real(owner->beta * owner->likelihood_weight, 1));
    self->penalties[0] = 1;
    for (int k = 1; k < PENALTIES; k++)
        self->penalties[k] = self->penalties[k - 1] * penalty;
    parsimony_use_alignment(&self->fitch, owner->target->family, &owner->state.alignment);
    tree_tour tour = tree_tour_start(owner, slot, self->clockwise);
    tree_tour_walk(&tour, min_int(2 * tour.phylogeny->edge_count, MOST_STEPS), propose);
}

const move guided_spr_move = {
    .name = "guided_spr",
    .changes = PART_TREE,
    .cost = 0.1,
    .prepare = prepare,
    .sweep = sweep,
};
