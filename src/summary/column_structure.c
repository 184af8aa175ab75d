/* The structure that the sequences share, over the columns of an alignment. */
#include "core/numbers.h"
#include "summary/decode/pair_decoding.h"
#include "summary/summary_parts.h"

bool structure_in_pool(structure *self, int length, pool *memory)
{
    *self = (structure){.capacity = length,
                        .partner = POOL_NEW(memory, int, length),
                        .page = POOL_NEW(memory, uint8_t, length)};
    if (!memory->failed)
        structure_clear(self, length);
    return !memory->failed;
}

static int rows_with_both(const alignment *rows, pair_entry pair)
{
    int count = 0;
    for (int s = 0; s < rows->rows; s++)
        count += alignment_row(rows, s)[pair.i] != GAP && alignment_row(rows, s)[pair.j] != GAP;
    return count;
}

/* Replaces equal neighbours by their sum. */
static void add_up_repeats(pair_matrix *pairs)
{
    int count = 0;
    for (int k = 0; k < pairs->count; k++) {
        const pair_entry pair = pairs->entries[k];
        if (count > 0 && pairs->entries[count - 1].i == pair.i &&
            pairs->entries[count - 1].j == pair.j)
            pairs->entries[count - 1].probability += pair.probability;
        else
            pairs->entries[count++] = pair;
    }
    pairs->count = count;
}

bf_status pairs_by_column(const alignment *rows, const pair_matrix *pairs, pool *memory,
                          pair_matrix *out, bf_error *err)
{
    size_t total = 0;
    for (int s = 0; s < rows->rows; s++)
        total += (size_t)pairs[s].count;
    *out = (pair_matrix){.length = rows->columns, .entries = POOL_NEW(memory, pair_entry, total)};
    int *column_of = POOL_NEW(memory, int, rows->columns);
    if (memory->failed)
        return error_memory(err);

    for (int s = 0; s < rows->rows; s++) {
        alignment_find_columns(rows, s, column_of);
        for (int k = 0; k < pairs[s].count; k++) {
            const pair_entry pair = pairs[s].entries[k];
            out->entries[out->count++] =
                (pair_entry){column_of[pair.i], column_of[pair.j], pair.probability};
        }
    }
    pairs_sort(out);
    add_up_repeats(out);
    for (pair_entry *pair = out->entries; pair < out->entries + out->count; pair++)
        pair->probability = min_real(pair->probability / rows_with_both(rows, *pair), 1);
    return BF_OK;
}

bf_status consensus_structure(const alignment *rows, const pair_matrix *column_pairs,
                              const summary_options *options, structure *out, bf_error *err)
{
    pair_matrix shared = {.length = rows->columns};
    pool memory = {0};
    shared.entries = POOL_NEW(&memory, pair_entry, column_pairs->count);
    const row_span *spans = alignment_spans(rows, &memory);
    if (memory.failed) {
        pool_free(&memory);
        return error_memory(err);
    }
    for (int k = 0; k < column_pairs->count; k++) {
        const pair_entry pair = column_pairs->entries[k];
        const int holding = rows_with_both(rows, pair);
        if (2 * holding >= rows_spanning(spans, rows->rows, pair.i, pair.j) &&
            (holding >= 2 || rows->rows <= 2))
            shared.entries[shared.count++] = pair;
    }
    const pair_choice choice = {&shared, options->pair_threshold, NULL, options->knot_discount};
    const bf_status status = bistructure_decode(&choice, out, err);
    pool_free(&memory);
    return status;
}
