#include "posterior/row_subset.h"

#include "posterior/target.h"

static void copy_rows(row_subset chosen, int *new_column, alignment *to)
{
    to->columns = 0;
    for (int c = 0; c < chosen.alignment->columns; c++) {
        bool used = false;
        for (int r = 0; r < chosen.count; r++)
            used |= alignment_row(chosen.alignment, chosen.rows[r])[c] != GAP;
        for (int r = 0; used && r < chosen.count; r++)
            alignment_row(to, r)[to->columns] = alignment_row(chosen.alignment, chosen.rows[r])[c];
        new_column[c] = used ? to->columns++ : GAP;
    }
}

bf_status row_subset_take(row_subset chosen, family *sequences, state *out, int *new_column,
                          bf_error *err)
{
    *sequences = (family){0};
    *out = (state){0};
    pool memory = {0};
    const char **names = POOL_NEW(&memory, const char *, chosen.count);
    const char **letters = POOL_NEW(&memory, const char *, chosen.count);
    for (int r = 0; r < chosen.count && !memory.failed; r++) {
        names[r] = chosen.family->sequences[chosen.rows[r]].name;
        letters[r] = chosen.family->sequences[chosen.rows[r]].letters;
    }
    bf_status status = memory.failed ? error_memory(err)
                                     : family_init(sequences, chosen.count, names, letters, err);
    pool_free(&memory);
    if (status == BF_OK)
        status = state_init(out, chosen.count,
                            target_max_columns(sequences, chosen.alignment->columns), err);
    if (status != BF_OK)
        return status;
    copy_rows(chosen, new_column, &out->alignment);
    structure_clear(&out->structure, out->alignment.columns);
    return BF_OK;
}
