#include "screen/near_copies.h"

#include <stdlib.h>

#include "core/alignment.h"
#include "core/numbers.h"

enum { BASES_AN_EDIT = 25, UNREACHED = -2 * MAX_LENGTH };

/* Diagonal d sets position i of the copy against i + d of the original. reach(e, d) is how much of
 * the copy can be aligned with e edits, ending on that diagonal. */
typedef struct {
    const sequence *copy, *original;
    int most_edits;
    int width;
    int *cells;
} edit_table;

static size_t table_size(int copy_length, int original_length)
{
    const size_t edits = (size_t)copy_length / BASES_AN_EDIT;
    return (edits + 1) * ((size_t)original_length + 3 * edits + 3);
}

static int *reach(const edit_table *self, int edits, int diagonal)
{
    return &self->cells[edits * self->width + diagonal + self->most_edits + 1];
}

/* The best last edit: 0 for a substitution, 1 for a base of the copy alone, -1 for one of the
 * original alone. That is also how far the diagonal before it lies. *start is the reach after it.
 */
static int best_edit(const edit_table *self, int edits, int diagonal, int *start)
{
    const int *before = reach(self, edits - 1, diagonal);
    const int room = self->original->length - diagonal;
    const int options[] = {before[0] + 1, before[1] + 1, before[-1]}, steps[] = {0, 1, -1};
    int best = 0;
    *start = UNREACHED;
    for (int k = 0; k < COUNT_OF(options); k++) {
        if (options[k] > *start && options[k] >= 0 && options[k] <= room) {
            *start = options[k];
            best = steps[k];
        }
    }
    return best;
}

/* Returns the fewest edits and sets *diagonal to where that alignment ends; -1 if it takes too
 * many. */
static int fill_table(edit_table *self, int *diagonal)
{
    const sequence *copy = self->copy, *original = self->original;
    self->most_edits = copy->length / BASES_AN_EDIT;
    const int lowest = -self->most_edits,
              highest = original->length - copy->length + self->most_edits;
    self->width = highest - lowest + 3;
    for (int edits = 0; edits <= self->most_edits && highest >= 0; edits++) {
        *reach(self, edits, lowest - 1) = *reach(self, edits, highest + 1) = UNREACHED;
        for (int d = lowest; d <= highest; d++) {
            int i = d >= 0 ? 0 : UNREACHED;
            if (edits > 0)
                best_edit(self, edits, d, &i);
            while (i >= 0 && i < copy->length && i + d < original->length &&
                   copy->masks[i] == original->masks[i + d])
                i++;
            *reach(self, edits, d) = i;
            *diagonal = d;
            if (i >= copy->length)
                return edits;
        }
    }
    return -1;
}

int16_t *near_copy_align(const sequence *copy, const sequence *original, pool *memory)
{
    pool scratch = {0};
    edit_table table = {copy, original,
                        .cells =
                            POOL_NEW(&scratch, int, table_size(copy->length, original->length))};
    int16_t *position = POOL_NEW(memory, int16_t, copy->length);
    memory->failed |= scratch.failed;
    int diagonal = 0;
    const int fewest = memory->failed ? -1 : fill_table(&table, &diagonal);
    for (int edits = fewest, end = copy->length; edits >= 0; edits--) {
        int start = 0;
        const int step = edits > 0 ? best_edit(&table, edits, diagonal, &start) : -1;
        for (int i = start; i < end; i++)
            position[i] = (int16_t)(i + diagonal);
        end = start;
        if (step >= 0) {
            end--;
            position[end] = (int16_t)(step == 0 ? end + diagonal : GAP);
        }
        diagonal += step;
    }
    pool_free(&scratch);
    return fewest >= 0 ? position : NULL;
}

typedef struct {
    int sequence;
    int rank;
} candidate;

static int highest_rank_first(const void *left, const void *right)
{
    const candidate *a = left, *b = right;
    return a->rank != b->rank ? b->rank - a->rank : a->sequence - b->sequence;
}

bf_status near_copies_cluster(const family *sequences, const bool *kept, int *representative,
                              bf_error *err)
{
    const int count = sequences->count;
    pool memory = {0};
    candidate *order = POOL_NEW(&memory, candidate, count);
    int *chosen = POOL_NEW(&memory, int, count);
    int *cells = POOL_NEW(&memory, int, table_size(sequences->longest, sequences->longest));
    if (memory.failed) {
        pool_free(&memory);
        return error_memory(err);
    }
    for (int s = 0; s < count; s++)
        order[s] = (candidate){s, kept[s] ? MAX_LENGTH + 1 : sequences->sequences[s].length};
    qsort(order, (size_t)count, sizeof *order, highest_rank_first);

    for (int k = 0, clusters = 0; k < count; k++) {
        const int s = order[k].sequence;
        representative[s] = s;
        for (int c = 0, diagonal; c < clusters && !kept[s] && representative[s] == s; c++) {
            edit_table table = {&sequences->sequences[s], &sequences->sequences[chosen[c]],
                                .cells = cells};
            if (fill_table(&table, &diagonal) >= 0)
                representative[s] = chosen[c];
        }
        if (representative[s] == s)
            chosen[clusters++] = s;
    }
    pool_free(&memory);
    return BF_OK;
}
