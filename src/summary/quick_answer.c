#include "summary/quick_answer.h"

#include "align/column_pairs.h"
#include "align/gap_factor.h"
#include "core/pages.h"
#include "summary/summary_parts.h"

static bf_status find_structures(const folded_alignment *folded, const summary_options *options,
                                 summary *out, bf_error *err)
{
    const family *sequences = folded->family;
    const int width = out->alignment.columns;
    pool scratch = {0};
    const pair_matrix column_pairs = out->column_pairs = column_pairs_score(folded, &out->memory);
    scratch.failed = out->memory.failed;
    pair_matrix *pairs = POOL_NEW(&scratch, pair_matrix, sequences->count);
    for (int s = 0; s < sequences->count && !scratch.failed; s++)
        pairs[s] = column_pairs_project(folded, &column_pairs, s, &scratch);
    bf_status status =
        scratch.failed ? error_memory(err) : structure_init(&out->consensus, width, width, err);
    if (status == BF_OK)
        status = consensus_structure(&out->alignment, &column_pairs, options, &out->consensus, err);
    if (status == BF_OK)
        status = structures_by_sequence(sequences, pairs, options, false, &out->memory,
                                        &out->structures, err);
    pool_free(&scratch);
    return status;
}

bf_status quick_answer_build(const family *sequences, const summary_options *options, summary *out,
                             bf_error *err)
{
    const precomputed_data *from = options->precomputed;
    const knowledge *known = options->knowledge;
    *out = (summary){.family = sequences};
    const match_probabilities probabilities = {sequences, from->compared, from->compared_count,
                                               known, NULL};
    int pages = 0;
    bf_status status = decode_alignment(&probabilities, &out->alignment, err);
    if (status == BF_OK)
        status = find_structures(&(folded_alignment){sequences, from, known, &out->alignment},
                                 options, out, err);
    if (status == BF_OK && options->gap_factor > 0) {
        status = gap_factor_apply(&probabilities, options->gap_factor, &out->alignment,
                                  &out->consensus, err);
        if (status == BF_OK)
            out->column_pairs = column_pairs_score(
                &(folded_alignment){sequences, from, known, &out->alignment}, &out->memory);
    }
    if (status == BF_OK)
        status = pages_largest_first(&out->consensus, &pages, err);
    if (status == BF_OK)
        status = summarize_columns(options->sure, out, err);
    if (status != BF_OK)
        summary_free(out);
    return status;
}
