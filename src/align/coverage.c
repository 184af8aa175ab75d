#include "align/coverage.h"

#include "align/decode.h"
#include "core/numbers.h"

/* Scores are divided by the coverage, which comes from a rough alignment. Without a floor, one row
 * of a hundred that overhangs there would count as much as the family, and could veto its pairs. */
static const double LEAST_COVERAGE = 0.1;

/* `begun` and `unfinished` are zero, and get the shares by column. */
static void cover_columns(const alignment *columns, const precomputed_data *data, double *begun,
                          double *unfinished)
{
    for (int s = 0; s < columns->rows; s++) {
        const row_span span = alignment_span(columns, s);
        begun[span.first] += data->sequences[s].weight;
        unfinished[span.last] += data->sequences[s].weight;
    }
    for (int c = 1; c < columns->columns; c++)
        begun[c] += begun[c - 1];
    for (int c = columns->columns - 1; c > 0; c--)
        unfinished[c - 1] += unfinished[c];
}

static void correct_shared_pairs(precomputed_sequence *own)
{
    const sparse_matrix *pairs = &own->shared_pairs;
    for (int i = 0; i < pairs->rows; i++)
        for (int k = pairs->start[i]; k < pairs->start[i + 1]; k++)
            pairs->value[k] =
                (float)min_real(pairs->value[k] / pair_coverage(own, i, pairs->column[k]), 1);
}

bf_status coverage_measure(const family *sequences, const knowledge *known, const work_watch *watch,
                           precomputed_data *data, bf_error *err)
{
    alignment columns;
    const match_probabilities matches = {sequences, data->compared, data->compared_count, known,
                                         watch};
    const bf_status status = decode_rough_alignment(&matches, &columns, err);
    if (status != BF_OK)
        return status;
    pool scratch = {0}, *memory = &data->memory;
    double *begun = POOL_NEW(&scratch, double, columns.columns);
    double *unfinished = POOL_NEW(&scratch, double, columns.columns);
    int **column_of = columns_of_residues(sequences, &columns, &scratch);
    memory->failed |= scratch.failed;
    if (!memory->failed)
        cover_columns(&columns, data, begun, unfinished);
    for (int s = 0; s < sequences->count && !memory->failed; s++) {
        precomputed_sequence *own = &data->sequences[s];
        const int length = sequences->sequences[s].length;
        own->least_coverage = max_real(own->weight, LEAST_COVERAGE);
        own->begun = POOL_NEW(memory, float, length);
        own->unfinished = POOL_NEW(memory, float, length);
        for (int i = 0; i < length && !memory->failed; i++) {
            own->begun[i] = (float)begun[column_of[s][i]];
            own->unfinished[i] = (float)unfinished[column_of[s][i]];
        }
        if (!memory->failed)
            correct_shared_pairs(own);
    }
    alignment_free(&columns);
    pool_free(&scratch);
    return memory->failed ? error_memory(err) : BF_OK;
}
