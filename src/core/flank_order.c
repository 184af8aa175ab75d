#include "core/flank_order.h"

#include <stdlib.h>
#include <string.h>

typedef enum { FLANK_5, FAMILY_HEAD, OUTLIERS, FAMILY_TAIL, FLANK_3 } column_zone;

/* Columns are sorted by these members in turn. */
typedef struct {
    column_zone zone;
    int rank;
    int column;
} column_key;

static int compare_keys(const void *first, const void *second)
{
    const column_key *a = first, *b = second;
    if (a->zone != b->zone)
        return (int)a->zone - (int)b->zone;
    return a->rank != b->rank ? a->rank - b->rank : a->column - b->column;
}

static int count_residues(const int16_t *row, int first, int end)
{
    int count = 0;
    for (int c = first; c < end; c++)
        count += row[c] != GAP;
    return count;
}

/* Whether the nearest paired columns before `column` and from it on both open or both close. */
static bool parts_a_strand(const structure *pairs, int column)
{
    int left = column - 1, right = column;
    while (left >= 0 && pairs->partner[left] == UNPAIRED)
        left--;
    while (right < pairs->length && pairs->partner[right] == UNPAIRED)
        right++;
    return left >= 0 && right < pairs->length &&
           (pairs->partner[left] > left) == (pairs->partner[right] > right);
}

/* The column before which the outliers go: the last place that half of the members span. */
static int place_outliers(const row_span *members, int count, row_span shared,
                          const structure *pairs)
{
    for (int c = shared.last + 1; c > shared.first; c--)
        if (2 * rows_spanning(members, count, c - 1, c) >= count && !parts_a_strand(pairs, c))
            return c;
    return shared.last + 1;
}

/* Sets the keys of a row's columns outside `shared`. False if another row has set one of them. */
static bool key_own_columns(const int16_t *row, int columns, row_span shared, bool is_member,
                            column_key *keys)
{
    const int before = count_residues(row, 0, shared.first);
    const int after = count_residues(row, shared.last + 1, columns);
    for (int c = 0; c < columns; c++) {
        if (row[c] == GAP || (c >= shared.first && c <= shared.last))
            continue;
        if (keys[c].zone != FAMILY_HEAD)
            return false;
        if (!is_member)
            keys[c] = (column_key){OUTLIERS, 0, c};
        else if (c < shared.first)
            keys[c] = (column_key){FLANK_5, before, c};
        else
            keys[c] = (column_key){FLANK_3, -after, c};
    }
    return true;
}

int *order_flanks(alignment *rows, row_span shared, const structure *pairs, pool *memory)
{
    const int columns = rows->columns;
    column_key *keys = POOL_NEW(memory, column_key, columns);
    row_span *members = POOL_NEW(memory, row_span, rows->rows);
    int16_t *old = POOL_NEW(memory, int16_t, columns);
    int *place = POOL_NEW(memory, int, columns);
    if (memory->failed)
        return NULL;
    for (int c = 0; c < columns; c++) {
        keys[c] = (column_key){FAMILY_HEAD, 0, c};
        place[c] = c;
    }
    int count = 0;
    for (int s = 0; s < rows->rows; s++) {
        const int16_t *row = alignment_row(rows, s);
        const bool is_member = count_residues(row, shared.first, shared.last + 1) > 0;
        if (!key_own_columns(row, columns, shared, is_member, keys))
            return place;
        if (is_member)
            members[count++] = alignment_span(rows, s);
    }
    for (int c = place_outliers(members, count, shared, pairs); c <= shared.last; c++)
        keys[c].zone = FAMILY_TAIL;
    qsort(keys, (size_t)columns, sizeof *keys, compare_keys);
    for (int c = 0; c < columns; c++)
        place[keys[c].column] = c;
    for (int s = 0; s < rows->rows; s++) {
        int16_t *row = alignment_row(rows, s);
        memcpy(old, row, sizeof *old * (size_t)columns);
        for (int c = 0; c < columns; c++)
            row[place[c]] = old[c];
    }
    return place;
}
