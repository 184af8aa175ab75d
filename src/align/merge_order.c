#include "align/merge_order.h"

#include "core/numbers.h"
#include "core/sparse_build.h"

/* A link between two groups, or within one. A group is known by its lowest sequence. */
typedef struct {
    int low, high;
    float expected_accuracy;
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

/* The two groups to merge next; with no link left, the first and the one after it. `node` is -1 for
 * a group that has joined another, and `between` is N x N scratch. */
static bridge best_bridge(const bridge *bridges, int links, const int *node, int count,
                          affinity *between)
{
    for (const bridge *at = bridges; at < bridges + links; at++) {
        between[at->low * count + at->high].sum += at->expected_accuracy;
        between[at->low * count + at->high].links++;
    }
    bridge best = {0, 1, -1};
    for (const bridge *at = bridges; at < bridges + links; at++) {
        affinity *total = &between[at->low * count + at->high];
        if (at->low != at->high && total->links > 0 &&
            total->sum / total->links > best.expected_accuracy)
            best = (bridge){at->low, at->high, total->sum / total->links};
        *total = (affinity){0};
    }
    while (node[best.high] < 0)
        best.high++;
    return best;
}

static void absorb(bridge *bridges, int links, int low, int high)
{
    for (bridge *at = bridges; at < bridges + links; at++) {
        const int a = at->low == high ? low : at->low, b = at->high == high ? low : at->high;
        at->low = min_int(a, b);
        at->high = max_int(a, b);
    }
}

merge_node *merge_order_find(const match_probabilities *probabilities, gsl_rng *rng, pool *memory)
{
    const int count = probabilities->family->count, links = probabilities->link_count;
    merge_node *nodes = POOL_NEW(memory, merge_node, 2 * count - 1);
    bridge *bridges = POOL_NEW(memory, bridge, links);
    int *node = POOL_NEW(memory, int, count); /* by group */
    affinity *between = pool_alloc(memory, (size_t)count * (size_t)count, sizeof *between);
    if (memory->failed)
        return NULL;
    for (int l = 0; l < links; l++) {
        const sequence_pair *link = &probabilities->links[l];
        const double noise = rng != NULL ? 0.5 + random_unit(rng) : 1;
        bridges[l] = (bridge){min_int(link->a, link->b), max_int(link->a, link->b),
                              (float)(link_expected_accuracy(probabilities->family, link) * noise)};
    }
    for (int s = 0; s < count; s++)
        node[s] = s;
    for (int made = count; made < 2 * count - 1; made++) {
        const bridge next = best_bridge(bridges, links, node, count, between);
        nodes[node[next.low]].parent = nodes[node[next.high]].parent = made;
        nodes[made].first_child = node[next.low];
        node[next.low] = made;
        node[next.high] = -1;
        absorb(bridges, links, next.low, next.high);
    }
    return nodes;
}
