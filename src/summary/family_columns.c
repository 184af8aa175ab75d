/* Where the family begins and ends, and which columns are its own. The screening leaves a margin of
 * doubtful residues in the job, since a closing helix is often all that tells them from a flank. */
#include "core/numbers.h"
#include "summary/summary_parts.h"

static int count_residues(const alignment *rows, int column, const excerpt *within)
{
    int count = 0;
    for (int s = 0; s < rows->rows; s++) {
        const int position = alignment_row(rows, s)[column];
        count += position != GAP &&
                 (within == NULL || (position >= within[s].from && position < within[s].to));
    }
    return count;
}

static bool is_shared(const summary *result, const excerpt *sure, int column)
{
    return result->consensus.partner[column] != UNPAIRED ||
           2 * count_residues(&result->alignment, column, sure) >=
               count_residues(&result->alignment, column, NULL);
}

static row_span find_shared_columns(const summary *result, const excerpt *sure)
{
    const row_span all = {0, result->alignment.columns - 1};
    row_span shared = all;
    while (shared.first <= all.last && !is_shared(result, sure, shared.first))
        shared.first++;
    while (shared.last >= shared.first && !is_shared(result, sure, shared.last))
        shared.last--;
    return shared.first <= shared.last ? shared : all;
}

static void open_pairs_outside(const int16_t *row, int columns, row_span shared, structure *pairs)
{
    for (int c = 0; c < columns; c++)
        if ((c < shared.first || c > shared.last) && row[c] != GAP &&
            pairs->partner[row[c]] != UNPAIRED)
            structure_unpair(pairs, row[c]);
}

/* A column is the family's own if it is paired, or filled by half of the sequences that reach it.
 * At least two must, if there are two, and a fifth of all, or it may be a stray end. */
static bool is_own(const summary *result, const row_span *spans, int column)
{
    const int rows = result->alignment.rows,
              filled = count_residues(&result->alignment, column, NULL);
    const int spanning = rows_spanning(spans, rows, column, column);
    return result->consensus.partner[column] != UNPAIRED ||
           (2 * filled >= spanning && spanning >= min_int(rows, 2) && 5 * filled >= rows);
}

bf_status summarize_columns(const excerpt *sure, summary *out, bf_error *err)
{
    const alignment *rows = &out->alignment;
    const row_span *spans = alignment_spans(rows, &out->memory);
    out->family_columns = POOL_NEW(&out->memory, bool, rows->columns);
    if (out->memory.failed)
        return error_memory(err);
    const row_span shared = out->shared_columns = find_shared_columns(out, sure);
    int own = 0;
    for (int c = shared.first; c <= shared.last; c++)
        own += out->family_columns[c] = is_own(out, spans, c);
    for (int c = shared.first; c <= shared.last && own == 0; c++)
        out->family_columns[c] = true;
    for (int s = 0; s < rows->rows; s++) {
        open_pairs_outside(alignment_row(rows, s), rows->columns, shared, &out->structures[s]);
        if (out->nested != NULL)
            open_pairs_outside(alignment_row(rows, s), rows->columns, shared, &out->nested[s]);
    }
    return BF_OK;
}
