/* The structure and probability of each group of samples. */
#include "summary/fold_groups.h"
#include "summary/summary_parts.h"

static bf_status decode_fold(pair_sample counts, const summary_options *options, summary *result,
                             rival_fold *out, bf_error *err)
{
    pool scratch = {0};
    pair_matrix *pairs;
    pair_matrix column_pairs;
    bf_status status = pairs_by_sequence(counts, options->knowledge, &scratch, &pairs, err);
    if (status == BF_OK)
        status = structures_by_sequence(result->family, pairs, options, false, &result->memory,
                                        &out->structures, err);
    if (status == BF_OK)
        status = pairs_by_column(&result->alignment, pairs, &scratch, &column_pairs, err);
    if (status == BF_OK &&
        !structure_in_pool(&out->consensus, result->alignment.columns, &result->memory))
        status = error_memory(err);
    if (status == BF_OK)
        status =
            consensus_structure(&result->alignment, &column_pairs, options, &out->consensus, err);
    out->probability = (double)counts.samples / counts.tally->kept.count;
    pool_free(&scratch);
    return status;
}

static bf_status describe_group(const tally *counts, const int *group, int which,
                                const summary_options *options, summary *result, rival_fold *out,
                                bf_error *err)
{
    sparse_counts pairs;
    pair_sample members = {counts, &pairs, 0};
    bool counted = sparse_counts_init(&pairs, counts->pairs.rows);
    for (int k = 0; k < counts->kept.count && counted; k++) {
        const kept_sample *sample = &counts->kept.samples[k];
        if (group[k] == which) {
            counted = tally_project_pairs(counts, &sample->alignment, &sample->structure, &pairs);
            members.samples++;
        }
    }
    const bf_status status =
        counted ? decode_fold(members, options, result, out, err) : error_memory(err);
    sparse_counts_free(&pairs);
    return status;
}

/* Groups that come to the same structure are one fold. Keeps the most probable first. */
static void add_fold(summary *result, rival_fold fold)
{
    rival_fold *folds = result->folds;
    int place = 0;
    while (place < result->fold_count && !structure_equal(&folds[place].consensus, &fold.consensus))
        place++;
    if (place == result->fold_count)
        result->fold_count++;
    else
        fold.probability += folds[place].probability;
    for (; place > 0 && folds[place - 1].probability < fold.probability; place--)
        folds[place] = folds[place - 1];
    folds[place] = fold;
}

bf_status summarize_folds(const tally *counts, const summary_options *options, summary *out,
                          bf_error *err)
{
    int group[RESERVOIR_MOST];
    int groups = 1;
    out->folds = POOL_NEW(&out->memory, rival_fold, MAX_FOLDS);
    bf_status status = out->folds == NULL ? error_memory(err) : BF_OK;
    if (status == BF_OK && (options->fixed & PART_STRUCTURE) == 0)
        status = fold_groups_find(&counts->kept, out, group, &groups, err);
    for (int which = 0; groups > 1 && which < groups && status == BF_OK; which++) {
        rival_fold fold;
        status = describe_group(counts, group, which, options, out, &fold, err);
        if (status == BF_OK)
            add_fold(out, fold);
    }
    if (status == BF_OK && out->fold_count <= 1) {
        out->folds[0] = (rival_fold){1, out->consensus, out->structures};
        out->fold_count = 1;
    }
    return status;
}
