#include "moves/alignment/realign_effort.h"

#include "core/numbers.h"

/* Cuts with low acceptance get fewer proposals, down to a quarter. The floor stays, since their
 * states have the longest autocorrelation. */
static const double LEAST_CHANCE = 0.25;

/* Keeps the ratios finite among sequences that align beyond doubt. */
static const double LEAST_DOUBT = 1;

const double *realign_link_doubts(const target *posterior, pool *memory)
{
    const int count = posterior->alignment_scores.link_count;
    double *doubts = POOL_NEW(memory, double, count);
    double sum = 0, weights = 0;
    for (int l = 0; doubts != NULL && l < count; l++) {
        const sequence_pair *link = &posterior->precomputed->links[l];
        doubts[l] = LEAST_DOUBT;
        for (int k = 0; k < link->matches.start[link->matches.rows]; k++)
            doubts[l] += link->matches.value[k] * (1 - link->matches.value[k]);
        sum += link->weight * doubts[l];
        weights += link->weight;
    }
    for (int l = 0; doubts != NULL && l < count; l++)
        doubts[l] *= weights / sum;
    return doubts;
}

/* The links' mean doubt over their total weight, which is 1 for a clade of the guide tree. On
 * families of 5 to 100 sequences, the share of proposals that change anything goes with this. */
double realign_chance(const target *posterior, const double *doubts, const row_set *crossing)
{
    double sum = 0, weights = 0;
    for (int k = 0; k < crossing->link_count; k++) {
        const double weight = posterior->precomputed->links[crossing->links[k]].weight;
        sum += weight * doubts[crossing->links[k]];
        weights += weight;
    }
    return weights > 0 ? max_real(sum / (weights * weights), LEAST_CHANCE) : 1;
}

double realign_clade_weights(const tree *phylogeny, tree_step *steps, double *weights)
{
    /* Children come first, and pass the leaves beyond their edges on to their parents' edges. */
    for (int k = tree_walk(phylogeny, 0, NO_EDGE, steps) - 1; k > 0; k--) {
        const tree_step step = steps[k];
        double beyond = step.node < phylogeny->leaves;
        for (int e = 0; step.node >= phylogeny->leaves && e < 3; e++) {
            const int edge = phylogeny->nodes[step.node].edge[e];
            beyond += edge != step.edge ? weights[edge] : 0;
        }
        weights[step.edge] = beyond;
    }
    double total = 0;
    for (int e = 0; e < phylogeny->edge_count; e++)
        total += weights[e] =
            min_real(weights[e], phylogeny->leaves - weights[e]) / phylogeny->leaves;
    return total;
}
