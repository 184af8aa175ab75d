#include "summary/summary.h"

#include "align/gap_factor.h"
#include "core/pages.h"
#include "summary/summary_parts.h"

summary_options summary_defaults(void)
{
    return (summary_options){.decoding = DECODE_ACCURACY,
                             .pair_threshold = DEFAULT_PAIR_THRESHOLD,

                             .split_threshold = 0.1};
}

static bf_status summarize_structures(const tally *counts, const summary_options *options,
                                      summary *out, bf_error *err)
{
    const pair_sample all = {counts, &counts->pairs, counts->samples};
    bf_status status = pairs_by_sequence(all, options->knowledge, &out->memory, &out->pairs, err);
    if (status == BF_OK)
        status = structures_by_sequence(out->family, out->pairs, options, false, &out->memory,
                                        &out->structures, err);
    if (status == BF_OK)
        status = structures_by_sequence(out->family, out->pairs, options, true, &out->memory,
                                        &out->nested, err);
    return status;
}

/* Only sampled columns are certain to keep what the user fixed. */
static bf_status decode_rows(const tally *counts, const summary_options *options,
                             match_probabilities probabilities, pool *scratch, summary *out,
                             bf_error *err)
{
    if (options->decoding == DECODE_COLUMNS ||
        (options->fixed & (PART_ALIGNMENT | PART_STRUCTURE)) != 0)
        return decode_columns(&counts->kept, (options->fixed & PART_STRUCTURE) != 0,
                              &out->alignment, &out->consensus, err);
    if (options->precomputed != NULL &&
        !join_precomputed_matches(&probabilities, options->precomputed, scratch))
        return error_memory(err);
    const bf_status status = decode_alignment(&probabilities, &out->alignment, err);
    const int width = out->alignment.columns;
    return status == BF_OK ? structure_init(&out->consensus, width, width, err) : status;
}

static bf_status summarize_alignment(const tally *counts, const summary_options *options,
                                     summary *out, bf_error *err)
{
    pool scratch = {0};
    match_probabilities probabilities;
    int pages;
    bf_status status = sampled_matches(counts, options, &scratch, &probabilities, err);
    if (status == BF_OK)
        status = decode_rows(counts, options, probabilities, &scratch, out, err);
    if (status == BF_OK)
        status =
            pairs_by_column(&out->alignment, out->pairs, &out->memory, &out->column_pairs, err);
    if (status == BF_OK && (options->fixed & PART_STRUCTURE) == 0)
        status =
            consensus_structure(&out->alignment, &out->column_pairs, options, &out->consensus, err);
    if (status == BF_OK && options->gap_factor > 0 && (options->fixed & PART_ALIGNMENT) == 0) {
        status = gap_factor_apply(&probabilities, options->gap_factor, &out->alignment,
                                  &out->consensus, err);
        if (status == BF_OK)
            status =
                pairs_by_column(&out->alignment, out->pairs, &out->memory, &out->column_pairs, err);
    }
    if (status == BF_OK)
        status = pages_largest_first(&out->consensus, &pages, err);
    if (status == BF_OK)
        status = summarize_columns(options->sure, out, err);
    pool_free(&scratch);
    return status;
}

bf_status summary_build(const tally *counts, const summary_options *options, summary *out,
                        bf_error *err)
{
    *out =
        (summary){.family = counts->family, .sampled = counts->family, .samples = counts->samples};
    bf_status status = BF_OK;
    if (counts->kept.count == 0)
        status = error_set(err, BF_ERR_INPUT, "there are no samples to summarise");
    if (status == BF_OK)
        status = summarize_structures(counts, options, out, err);
    if (status == BF_OK)
        status = summarize_alignment(counts, options, out, err);
    if (status == BF_OK)
        status = summarize_confidence(counts, out, err);
    if (status == BF_OK)
        status = summarize_trees(counts, options->split_threshold, out, err);
    if (status == BF_OK)
        status = summarize_folds(counts, options, out, err);
    if (status != BF_OK)
        summary_free(out);
    return status;
}

void summary_free(summary *self)
{
    alignment_free(&self->alignment);
    structure_free(&self->consensus);
    pool_free(&self->memory);
    *self = (summary){0};
}
