#include "align/decode.h"

#include "align/group_merge.h"
#include "align/merge_order.h"
#include "core/numbers.h"

enum { REFINEMENT_PASSES = 2 };

/* A pass of refinement ends once it has read each link this often on average. Real families need
 * half of that; the limit keeps a thousand sequences that merge one by one from costing N^2. */
enum { READINGS = 64 };

typedef struct {
    group_merger merger;
    merge_order order;
    int count;
    int *group; /* of each node, until it is merged */

    /* For the merge at hand. */
    bool *in_second;
    int *links, *moved_side;
    pool memory;
} decoder;

static bf_status decoder_init(decoder *self, const match_probabilities *probabilities, gsl_rng *rng,
                              bf_error *err)
{
    const int count = probabilities->family->count;
    *self = (decoder){.count = count};
    self->order = merge_order_find(probabilities, rng, &self->memory);
    self->group = POOL_NEW(&self->memory, int, 2 * count - 1);
    self->in_second = POOL_NEW(&self->memory, bool, count);
    self->links = POOL_NEW(&self->memory, int, probabilities->link_count);
    self->moved_side = POOL_NEW(&self->memory, int, count);
    const uint64_t noise = rng != NULL ? (uint64_t)gsl_rng_get(rng) << 24 | 1 : 0;
    return group_merger_init(&self->merger, probabilities, noise, &self->memory, err);
}

/* All but the groups, for merging the sequences of node `part` with the others of node `whole`. */
static merge_task plan_merge(const decoder *self, int part, int whole)
{
    const merge_order *order = &self->order;
    const merge_node *all = &order->nodes[whole];
    const match_probabilities *probabilities = &self->merger.probabilities;
    merge_task task = {.in_second = self->in_second,
                       .moving = 2 * order->nodes[part].size > all->size,
                       .moved_side.members = self->moved_side,
                       .links = self->links};
    for (int k = all->first; k < all->first + all->size; k++) {
        const int s = order->leaves[k];
        self->in_second[s] = !merge_order_holds(order, part, s);
        if (self->in_second[s] == task.moving)
            self->moved_side[task.moved_side.count++] = s;
    }
    for (int l = 0; l < probabilities->link_count; l++) {
        const int a = probabilities->links[l].a, b = probabilities->links[l].b;
        if (self->in_second[a] != self->in_second[b] && merge_order_holds(order, whole, a) &&
            merge_order_holds(order, whole, b))
            self->links[task.link_count++] = l;
    }
    return task;
}

static bool goes_on(const decoder *self)
{
    return watch_go_on(self->merger.probabilities.watch, -1);
}

static bool align_progressively(decoder *self)
{
    for (int s = 0; s < self->count; s++)
        self->group[s] = self->merger.groups.column_of[s][0];
    for (int node = self->count; node < 2 * self->count - 1; node++) {
        const int *children = self->order.nodes[node].children;
        merge_task task = plan_merge(self, children[0], node);
        task.groups[0] = self->group[children[0]];
        task.groups[1] = self->group[children[1]];
        self->group[node] = group_merge(&self->merger, &task);
        if (self->group[node] == NO_COLUMN || !goes_on(self))
            return false;
    }
    return true;
}

/* Realigns each sequence, then each merged group, to all the rest. No step lowers the score. */
static bool refine(decoder *self)
{
    const int root = 2 * self->count - 2;
    int *all = &self->group[root], budget = READINGS * self->merger.probabilities.link_count;
    for (int node = 0; node < root - 1 && budget >= 0; node++) {
        merge_task task = plan_merge(self, node, root);
        task.groups[task.moving] = column_groups_split(&self->merger.groups, all, task.moved_side);
        task.groups[1 - task.moving] = *all;
        *all = group_merge(&self->merger, &task);
        budget -= task.link_count;
        if (*all == NO_COLUMN || !goes_on(self))
            return false;
    }
    return true;
}

static bf_status decode(const match_probabilities *probabilities, gsl_rng *rng, int passes,
                        alignment *out, bf_error *err)
{
    decoder work;
    *out = (alignment){0};
    bf_status status = decoder_init(&work, probabilities, rng, err);
    if (status == BF_OK && !align_progressively(&work))
        status = watch_failure(probabilities->watch, err);
    for (int pass = 0; pass < passes && status == BF_OK; pass++)
        status = refine(&work) ? BF_OK : watch_failure(probabilities->watch, err);
    if (status == BF_OK)
        status = column_groups_write(&work.merger.groups, work.group[2 * work.count - 2], out, err);
    pool_free(&work.memory);
    return status;
}

bf_status decode_alignment(const match_probabilities *probabilities, alignment *out, bf_error *err)
{
    return decode(probabilities, NULL, REFINEMENT_PASSES, out, err);
}

bf_status decode_rough_alignment(const match_probabilities *probabilities, alignment *out,
                                 bf_error *err)
{
    return decode(probabilities, NULL, 0, out, err);
}

bf_status decode_start_alignment(const match_probabilities *probabilities, gsl_rng *rng,
                                 alignment *out, bf_error *err)
{
    alignment drawn;
    bf_status status = decode(probabilities, rng, rng != NULL ? 1 : REFINEMENT_PASSES, &drawn, err);
    if (status == BF_OK && drawn.columns > out->capacity) {
        /* Without matches the sequences are simply stacked, as narrowly as the anchors allow. */
        match_probabilities none = *probabilities;
        none.link_count = 0;
        alignment_free(&drawn);
        status = decode(&none, NULL, 0, &drawn, err);
    }
    if (status == BF_OK && drawn.columns > out->capacity)
        status =
            error_set(err, BF_ERR_INPUT, "the anchors need %d columns, and only %d are allowed",
                      drawn.columns, out->capacity);
    if (status == BF_OK)
        alignment_copy(out, &drawn);
    alignment_free(&drawn);
    return status;
}
