#include "simulate/random_truth.h"

#include <gsl/gsl_randist.h>

#include "core/numbers.h"

enum { SHORTEST_HELIX = 4, LONGEST_HELIX = 8, SHORTEST_LOOP = 4, LONGEST_SPAN = 200 };
enum { TRIES_PER_HELIX = 5000 };

/* Each new leaf splits an edge that is chosen uniformly. */
void random_tree(tree *self, double mean_edge_length, gsl_rng *rng)
{
    tree_edge *edges = self->edges;
    int count = 0;
    edges[count++] = (tree_edge){{0, 1}, 0};
    for (int leaf = 2; leaf < self->leaves; leaf++) {
        const int joint = self->leaves + leaf - 2;
        tree_edge *split = &edges[random_below(rng, count)];
        edges[count++] = (tree_edge){{joint, split->node[1]}, 0};
        edges[count++] = (tree_edge){{joint, leaf}, 0};
        split->node[1] = joint;
    }
    tree_disconnect(self);
    for (int e = 0; e < count; e++)
        tree_connect(self, e, edges[e].node[0], edges[e].node[1],
                     gsl_ran_exponential(rng, mean_edge_length));
}

static bool helix_fits(const structure *self, int i, int j, int pairs, int page)
{
    if (j >= self->length)
        return false;
    for (int k = 0; k < pairs; k++)
        if (self->partner[i + k] != UNPAIRED || self->partner[j - k] != UNPAIRED)
            return false;
    return !structure_crosses(self, i, j, page) && (page == 0 || structure_crosses(self, i, j, 0));
}

/* Returns the number of pairs, or 0 if no place was found. */
static int add_helix(structure *self, int page, gsl_rng *rng)
{
    for (int tries = 0; tries < TRIES_PER_HELIX; tries++) {
        const int pairs = SHORTEST_HELIX + random_below(rng, LONGEST_HELIX - SHORTEST_HELIX + 1);
        const int i = random_below(rng, self->length);
        const int j = i + 2 * pairs + SHORTEST_LOOP - 1 +
                      random_below(rng, min_int(self->length, LONGEST_SPAN));
        if (!helix_fits(self, i, j, pairs, page))
            continue;
        for (int k = 0; k < pairs; k++)
            structure_pair(self, i + k, j - k, page);
        return pairs;
    }
    return 0;
}

/* A knot is tried after each nested helix, while there is still room for it. */
void random_structure(structure *self, int knots, gsl_rng *rng)
{
    structure_clear(self, self->length);
    int pairs = 0, added = 1;
    while (added > 0 && 4 * pairs < self->length) {
        added = add_helix(self, 0, rng);
        const int crossing = knots > 0 ? add_helix(self, 1, rng) : 0;
        knots -= crossing > 0;
        pairs += added + crossing;
    }
}
