/* Sorting and searching the entries of a pair matrix. */
#include <stdlib.h>

#include "summary/decode/pair_decoding.h"

static int compare_pairs(const void *left, const void *right)
{
    const pair_entry *a = left;
    const pair_entry *b = right;
    return a->i != b->i ? a->i - b->i : a->j - b->j;
}

void pairs_sort(pair_matrix *pairs)
{
    qsort(pairs->entries, (size_t)pairs->count, sizeof *pairs->entries, compare_pairs);
}

int pair_find(const pair_matrix *pairs, int i, int j)
{
    const pair_entry key = {.i = i, .j = j};
    if (pairs->count == 0)
        return -1;
    const pair_entry *found =
        bsearch(&key, pairs->entries, (size_t)pairs->count, sizeof key, compare_pairs);
    return found == NULL ? -1 : (int)(found - pairs->entries);
}

double pair_probability(const pair_matrix *pairs, int i, int j)
{
    const int k = pair_find(pairs, i, j);
    return k < 0 ? 0 : pairs->entries[k].probability;
}

void pairs_add_up(pair_matrix *pairs)
{
    pairs_sort(pairs);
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
