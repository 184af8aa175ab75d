#include "align/precompute.h"

#include "align/coverage.h"
#include "align/match_rounds.h"
#include "core/numbers.h"

static const float link_cutoff = 0.01F;

static void export_sequence(const matched_sequence *from, precomputed_sequence *to, pool *memory)
{
    const sparse_matrix *pairs = &from->folded;
    to->weight = from->weight;
    to->sure_to = pairs->rows;
    to->pairs = sparse_copy(pairs, 0, memory);
    to->shared_pairs = sparse_copy(&from->pairings[PAIRING_SHARED].down, 0, memory);
    to->opens = POOL_NEW(memory, float, pairs->rows);
    to->closes = POOL_NEW(memory, float, pairs->rows);
    for (int i = 0; i < pairs->rows && !memory->failed; i++) {
        for (int k = pairs->start[i]; k < pairs->start[i + 1]; k++) {
            to->opens[i] += pairs->value[k];
            to->closes[pairs->column[k]] += pairs->value[k];
        }
        /* Rounding must not leave a negative chance of being unpaired. */
        to->closes[i] = (float)min_real(to->closes[i], 1);
        to->opens[i] = (float)min_real(to->opens[i], 1 - to->closes[i]);
    }
}

static bf_status export_precomputed(const matcher *from, precomputed_data *to, bf_error *err)
{
    const int count = from->family->count;
    pool *memory = &to->memory;
    to->effective_count = from->effective_count;
    to->distinct_count = from->distinct_count;
    to->sequences = POOL_NEW(memory, precomputed_sequence, count);
    to->links = POOL_NEW(memory, sequence_pair, CIRCULAR_ORDERS * count);
    to->compared = matcher_links(from, memory);
    to->compared_count = from->comparison_count;
    for (int s = 0; s < count && !memory->failed; s++)
        export_sequence(&from->sequences[s], &to->sequences[s], memory);
    for (int k = 0; k < to->compared_count && !memory->failed; k++) {
        sequence_pair *pair = &to->compared[k];
        pair->matches = sparse_copy(&pair->matches, link_cutoff, memory);
        if (from->comparisons[k].adjacencies > 0) {
            to->links[to->link_count] = *pair;
            to->links[to->link_count++].weight =
                from->comparisons[k].adjacencies / (2.0 * CIRCULAR_ORDERS);
        }
    }
    const bf_status status = memory->failed ? error_memory(err) : tree_init(&to->tree, count, err);
    if (status == BF_OK)
        tree_copy(&to->tree, &from->tree);
    return status;
}

bf_status precompute(const family *sequences, const knowledge *known, workers crew,
                     precomputed_data *out, bf_error *err)
{
    *out = (precomputed_data){0};
    matcher matches;
    bf_status status = matcher_init(&matches, sequences, known, crew, err);
    if (status == BF_OK)
        status = matcher_run(&matches, err);
    if (status == BF_OK)
        status = export_precomputed(&matches, out, err);
    matcher_free(&matches);
    if (status == BF_OK)
        status = coverage_measure(sequences, known, crew.watch, out, err);
    if (status != BF_OK)
        precomputed_free(out);
    return status;
}

void precomputed_free(precomputed_data *self)
{
    tree_free(&self->tree);
    pool_free(&self->memory);
    *self = (precomputed_data){0};
}
