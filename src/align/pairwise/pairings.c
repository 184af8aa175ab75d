#include "align/pairwise/pairings.h"

#include <math.h>

#include "fold/mccaskill.h"
#include "fold/stems.h"

static const float fold_cutoff = 0.001F, pair_cutoff = 0.01F;

relatives relatives_find(const matcher *self, int s, pool *memory)
{
    relatives found = {.others = POOL_NEW(memory, relative, self->family->count)};
    double total = self->sequences[s].weight;
    for (int t = 0; t < self->family->count && !memory->failed; t++) {
        const match_result *result = matcher_result(self, s, t);
        if (result == NULL)
            continue;
        const double weight = self->sequences[t].weight;
        found.others[found.count++] =
            (relative){t, (float)weight, &result->from[s > t], &result->from[s < t]};
        total += weight;
    }
    for (int k = 0; k < found.count; k++)
        found.others[k].weight /= (float)total;
    found.own_weight = (float)(self->sequences[s].weight / total);
    return found;
}

static pairing pairing_of(const sparse_matrix *pairs, pool *memory)
{
    pairing made = {.down = sparse_copy(pairs, pair_cutoff, memory)};
    made.up = sparse_transpose(&made.down, pairs->rows, memory);
    return made;
}

bool pairings_fold(matcher *self, int s, const turner *energies)
{
    matched_sequence *own = &self->sequences[s];
    const fold_request request = {.energies = energies,
                                  .sequence = &self->family->sequences[s],
                                  .known = knowledge_of(self->knowledge, s),

                                  .cutoff = fold_cutoff};
    bf_error ignored; /* folding fails for lack of memory alone */
    if (mccaskill_fold(&request, &own->memory, &own->folded, NULL, &ignored) != BF_OK)
        return false;
    pool scratch = {0};
    const sparse_matrix roots = sparse_copy(&own->folded, 0, &scratch);
    for (int k = 0; k < sparse_entries(&roots); k++)
        roots.value[k] = sqrtf(roots.value[k]);
    const bool whole = request.known->structure != NULL;
    const sparse_matrix stems = whole ? own->folded : stems_find(&request, &scratch);
    own->pairings[PAIRING_FOLD] = pairing_of(&own->folded, &own->memory);
    own->pairings[PAIRING_POSSIBLE] = pairing_of(&roots, &own->memory);
    own->pairings[PAIRING_STEMS] = pairing_of(&stems, &own->memory);
    const bool ok = !scratch.failed && !own->memory.failed;
    pool_free(&scratch);
    return ok;
}

/* Adds the mean of the views `first` to `last`, times `right` unless that is null. */
static void add_views(strip_builder *builder, const matched_sequence *from, int first, int last,
                      const sparse_matrix *right, float factor)
{
    factor /= (float)(last - first + 1);
    for (int view = first; view <= last; view++) {
        if (right != NULL)
            strip_add_product(builder, &from->pairings[view].down, right, factor);
        else
            strip_add(builder, &from->pairings[view].down, factor);
    }
}

/* The weighted mean of M B M', for each relative's pairs B and its matches M with s. */
static sparse_matrix average_views(const matcher *self, int s, const relatives *related, int first,
                                   int last, strip_builder *builder, pool *memory)
{
    const int length = self->family->sequences[s].length;
    sparse_matrix *halfway = POOL_NEW(memory, sparse_matrix, related->count);
    for (int k = 0; k < related->count && !memory->failed; k++) {
        const relative *other = &related->others[k];
        for (int i = 0; i < other->back->rows; i += STRIP) {
            add_views(builder, &self->sequences[other->index], first, last, other->back, 1);
            strip_end(builder, pair_cutoff / 2);
        }
        halfway[k] = strip_finish(builder, other->back->rows, memory);
    }
    for (int i = 0; i < length && !memory->failed; i += STRIP) {
        add_views(builder, &self->sequences[s], first, last, NULL, related->own_weight);
        for (int k = 0; k < related->count; k++)
            strip_add_product(builder, related->others[k].to, &halfway[k],
                              related->others[k].weight);
        strip_end(builder, pair_cutoff);
    }
    const sparse_matrix mean = strip_finish(builder, length, memory);
    /* Crossing matches can turn a pair round; pairing_of() drops these zeros. */
    for (int i = 0; i < mean.rows; i++)
        for (int k = mean.start[i]; k < mean.start[i + 1] && mean.column[k] <= i; k++)
            mean.value[k] = 0;
    return mean;
}

void pairings_share(matcher *self, int s, int view, const relatives *related,
                    strip_builder *builder)
{
    matched_sequence *own = &self->sequences[s];
    const bool common = view == PAIRING_COMMON;
    pool scratch = {0};
    const sparse_matrix mean =
        average_views(self, s, related, common ? PAIRING_POSSIBLE : PAIRING_FOLD,
                      common ? PAIRING_STEMS : PAIRING_FOLD, builder, &scratch);
    for (int k = 0; common && k < sparse_entries(&mean); k++)
        mean.value[k] *= 2 * mean.value[k];
    own->round_memory.failed |= scratch.failed;
    own->pairings[view] = pairing_of(&mean, &own->round_memory);
    pool_free(&scratch);
}
