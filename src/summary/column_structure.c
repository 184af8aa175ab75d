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
    pairs_add_up(out);
    for (pair_entry *pair = out->entries; pair < out->entries + out->count; pair++)
        pair->probability = min_real(pair->probability / rows_with_both(rows, *pair), 1);
    return BF_OK;
}

static bool is_shared(const alignment *rows, const row_span *spans, pair_entry pair)
{
    const int holding = rows_with_both(rows, pair);
    return 2 * holding >= rows_spanning(spans, rows->rows, pair.i, pair.j) &&
           (holding >= 2 || rows->rows <= 2);
}

/* Helices are decoded without the columns of rare insertions, which would break them. */
bf_status consensus_structure(const alignment *rows, const pair_matrix *column_pairs,
                              const summary_options *options, structure *out, bf_error *err)
{
    pool memory = {0};
    pair_matrix shared = {.entries = POOL_NEW(&memory, pair_entry, column_pairs->count)};
    const row_span *spans = alignment_spans(rows, &memory);
    int *site_of = POOL_NEW(&memory, int, rows->columns);
    int *column_of = POOL_NEW(&memory, int, rows->columns);
    structure decoded;
    if (!structure_in_pool(&decoded, rows->columns, &memory)) {
        pool_free(&memory);
        return error_memory(err);
    }
    for (int c = 0; c < rows->columns; c++) {
        column_of[shared.length] = c;
        site_of[c] = is_shared(rows, spans, (pair_entry){c, c, 0}) ? shared.length++ : GAP;
    }
    for (int k = 0; k < column_pairs->count; k++) {
        const pair_entry pair = column_pairs->entries[k];
        if (site_of[pair.i] != GAP && site_of[pair.j] != GAP && is_shared(rows, spans, pair))
            shared.entries[shared.count++] =
                (pair_entry){site_of[pair.i], site_of[pair.j], pair.probability};
    }
    const pair_choice choice = {&shared, options->pair_threshold, NULL};
    const bf_status status = helices_decode(&choice, false, &decoded, err);
    if (status == BF_OK)
        structure_carry(&decoded, column_of, rows->columns, out);
    pool_free(&memory);
    return status;
}
