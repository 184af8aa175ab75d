#include "align/decode.h"

#include "align/group_merge.h"
#include "align/merge_order.h"

enum { REFINEMENT_PASSES = 2 };

/* A pass of refinement ends once it has read each link this often on average. Real families need
 * half of that; the limit keeps a thousand sequences that merge one by one from costing N^2. */
enum { READINGS = 64 };

typedef struct {
    group_merger merger;
    const merge_node *nodes;
    int root;
    int *side; /* by node, for the merge at hand */
} decoder;

/* Merges the sequences of node `part` with the others of node `whole`. Returns the links that it
 * read, or -1 if it failed or the work is to stop. */
static int merge(decoder *self, int part, int whole)
{
    for (int node = self->root; node >= 0; node--)
        self->side[node] = node > whole    ? NO_SIDE
                           : node == whole ? 1
                           : node == part  ? 0
                                           : self->side[self->nodes[node].parent];
    const int links = group_merge(&self->merger, self->side);
    return watch_go_on(self->merger.probabilities.watch, -1) ? links : -1;
}

/* Aligns progressively. Each pass then realigns each sequence, and each merged group, to all the
 * rest; none of those steps lowers the score. */
static bool merge_all(decoder *self, int passes)
{
    const match_probabilities *probabilities = &self->merger.probabilities;
    int links = 0;
    for (int node = probabilities->family->count; node <= self->root && links >= 0; node++)
        links = merge(self, self->nodes[node].first_child, node);
    for (int pass = 0; pass < passes; pass++) {
        int budget = READINGS * probabilities->link_count;
        for (int node = 0; node < self->root - 1 && budget >= 0 && links >= 0; node++) {
            links = merge(self, node, self->root);
            budget -= links;
        }
    }
    return links >= 0;
}

static bf_status decode(const match_probabilities *probabilities, gsl_rng *rng, int passes,
                        alignment *out, bf_error *err)
{
    *out = (alignment){0};
    pool memory = {0};
    decoder work = {.nodes = merge_order_find(probabilities, rng, &memory),
                    .root = 2 * probabilities->family->count - 2};
    work.side = POOL_NEW(&memory, int, work.root + 1);
    const uint64_t noise = rng != NULL ? (uint64_t)gsl_rng_get(rng) << 24 | 1 : 0;
    bf_status status = group_merger_init(&work.merger, probabilities, noise, &memory, err);
    if (status == BF_OK)
        status = merge_all(&work, passes) ? group_merger_write(&work.merger, out, err)
                                          : watch_failure(probabilities->watch, err);
    return pool_finish(&memory, status, err);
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
