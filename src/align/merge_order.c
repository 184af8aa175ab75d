#include "align/merge_order.h"

#include "core/numbers.h"
#include "core/sparse_build.h"

/* A link between two groups. A group is known by its lowest sequence. */
typedef struct {
    int low, high;
    float expected_accuracy;
    float mean; /* of all links between the same groups */
} bridge;

typedef struct {
    float sum, links;
} affinity;

static double link_expected_accuracy(const family *sequences, const sequence_pair *link)
{
    double sum = 0;
    for (int k = 0; k < sparse_entries(&link->matches); k++)
        sum += link->matches.value[k] * link->matches.value[k];
    return sum /
           min_int(sequences->sequences[link->a].length, sequences->sequences[link->b].length);
}

typedef struct {
    int sequences;
    bridge *bridges;
    int count;
    int *node;          /* of each group; -1 once it has joined another */
    affinity *to_group; /* zero between uses */
    int *touching;      /* scratch for bridges */
} clustering;

/* Renews the means of the listed bridges, which are all that `group` has. */
static void average_bridges(clustering *self, int group, int count)
{
    for (int k = 0; k < count; k++) {
        const bridge *at = &self->bridges[self->touching[k]];
        self->to_group[at->low + at->high - group].sum += at->expected_accuracy;
        self->to_group[at->low + at->high - group].links++;
    }
    for (int k = 0; k < count; k++) {
        bridge *at = &self->bridges[self->touching[k]];
        const affinity total = self->to_group[at->low + at->high - group];
        at->mean = total.sum / total.links;
    }
    for (int k = 0; k < count; k++) {
        const bridge *at = &self->bridges[self->touching[k]];
        self->to_group[at->low + at->high - group] = (affinity){0};
    }
}

/* Gives the bridges of group `high` to `low`, which may be the same, and drops those between. */
static void absorb(clustering *self, int low, int high)
{
    int kept = 0, touching = 0;
    for (int k = 0; k < self->count; k++) {
        bridge at = self->bridges[k];
        const int a = at.low == high ? low : at.low, b = at.high == high ? low : at.high;
        at.low = min_int(a, b);
        at.high = max_int(a, b);
        if (a == b)
            continue;
        if (a == low || b == low)
            self->touching[touching++] = kept;
        self->bridges[kept++] = at;
    }
    self->count = kept;
    average_bridges(self, low, touching);
}

static bridge best_bridge(const clustering *self)
{
    bridge best = {.high = 1, .mean = -1};
    for (int k = 0; k < self->count; k++)
        if (self->bridges[k].mean > best.mean)
            best = self->bridges[k];
    /* With no link left, the first group takes the next. */
    while (self->node[best.high] < 0)
        best.high++;
    return best;
}

static void cluster(clustering *self, merge_node *nodes)
{
    for (int s = 0; s < self->sequences; s++) {
        self->node[s] = s;
        nodes[s].size = 1;
        absorb(self, s, s); /* two sequences may have several links */
    }
    for (int node = self->sequences; node < 2 * self->sequences - 1; node++) {
        const bridge next = best_bridge(self);
        const int first = self->node[next.low], second = self->node[next.high];
        nodes[node] = (merge_node){{first, second}, .size = nodes[first].size + nodes[second].size};
        self->node[next.low] = node;
        self->node[next.high] = -1;
        absorb(self, next.low, next.high);
    }
}

static void lay_out_leaves(const merge_order *self, int count)
{
    for (const merge_node *at = self->nodes + 2 * count - 2; at >= self->nodes + count; at--) {
        self->nodes[at->children[0]].first = at->first;
        self->nodes[at->children[1]].first = at->first + self->nodes[at->children[0]].size;
    }
    for (int s = 0; s < count; s++) {
        self->position[s] = self->nodes[s].first;
        self->leaves[self->position[s]] = s;
    }
}

merge_order merge_order_find(const match_probabilities *probabilities, gsl_rng *rng, pool *memory)
{
    const int count = probabilities->family->count, links = probabilities->link_count;
    const merge_order found = {POOL_NEW(memory, merge_node, 2 * count - 1),
                               POOL_NEW(memory, int, count), POOL_NEW(memory, int, count)};
    clustering work = {.sequences = count,
                       .bridges = POOL_NEW(memory, bridge, links),
                       .count = links,
                       .node = POOL_NEW(memory, int, count),
                       .to_group = POOL_NEW(memory, affinity, count),
                       .touching = POOL_NEW(memory, int, links)};
    if (memory->failed)
        return found;
    for (int l = 0; l < links; l++) {
        const sequence_pair *link = &probabilities->links[l];
        const double noise = rng != NULL ? 0.5 + random_unit(rng) : 1;
        work.bridges[l] =
            (bridge){min_int(link->a, link->b), max_int(link->a, link->b),
                     (float)(link_expected_accuracy(probabilities->family, link) * noise), 0};
    }
    cluster(&work, found.nodes);
    lay_out_leaves(&found, count);
    return found;
}
