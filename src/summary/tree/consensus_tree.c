/* The consensus network (Holland and Moulton 2003) and the majority-rule tree. */
#include <stdlib.h>
#include <string.h>

#include "summary/summary_parts.h"

static int first_member(const tree_split *split)
{
    int word = 0;
    while (split->side[word] == 0)
        word++;
    return 64 * word + __builtin_ctzll(split->side[word]);
}

/* A total order that does not depend on when the splits were first seen. */
static int smaller_first(const void *left, const void *right)
{
    const tree_split *a = left;
    const tree_split *b = right;
    if (a->size != b->size)
        return a->size - b->size;
    for (int word = 0, unseen = a->size; unseen > 0; unseen -= side_size(&a->side[word++], 1))
        if (a->side[word] != b->side[word])
            return a->side[word] < b->side[word] ? -1 : 1;
    return 0;
}

static int likelier_first(const void *left, const void *right)
{
    const tree_split *a = left;
    const tree_split *b = right;
    if (a->probability != b->probability)
        return a->probability > b->probability ? -1 : 1;
    return smaller_first(a, b);
}

/* Splits that are in a majority of the trees fit into one tree. With two sequences the one edge
 * is shared between them. `holder` is zero. */
static void build_majority_tree(tree_split *splits, int count, int sequences, int *holder,
                                clade *nodes)
{
    nodes[0] = (clade){.parent = -1, .sequence = -1, .support = 1};
    /* The other sequences' leaf edges come first, and that of sequence 0 last. */
    qsort(splits, (size_t)count, sizeof *splits, smaller_first);
    const double share = sequences == 2 ? 0.5 : 1;
    nodes[1] = (clade){0, 0, count > 0 ? share * splits[count - 1].length : 0, 1};

    int used = 2;
    for (int k = count - 2; k >= sequences - 1; k--) {
        const tree_split *split = &splits[k];
        nodes[used] = (clade){holder[first_member(split)], -1, split->length, split->probability};
        for (int s = 1; s < sequences; s++)
            if (side_has(split->side, s))
                holder[s] = used;
        used++;
    }
    for (int k = 0; k < sequences - 1; k++) {
        const int s = first_member(&splits[k]);
        nodes[used + s - 1] = (clade){holder[s], s, share * splits[k].length, 1};
    }
}

/* The splits in at least `least` trees. */
static tree_split *list_splits(const tally *counts, double least, pool *memory, int *count)
{
    const split_counts *all = &counts->splits;
    int most = 0;
    for (int k = 0; k < all->count; k++)
        most += all->splits[k]->total.count >= least;
    tree_split *splits = POOL_NEW(memory, tree_split, most);
    uint64_t *sides = POOL_NEW(memory, uint64_t, (size_t)most * (size_t)all->words);
    *count = 0;
    for (int k = 0; k < all->count && !memory->failed; k++) {
        const split_total total = all->splits[k]->total;
        if (total.count < least)
            continue;
        memcpy(sides, split_counts_side(all, k), (size_t)all->words * sizeof *sides);
        splits[(*count)++] =
            (tree_split){sides, side_size(sides, all->words), (double)total.count / counts->samples,
                         total.length_sum / total.count};
        sides += all->words;
    }
    return splits;
}

bf_status summarize_trees(const tally *counts, double split_threshold, summary *out, bf_error *err)
{
    const double rounding = 1e-9; /* 0.1 * 30 is a little over 3 */
    const int sequences = counts->splits.leaves;
    int majority_count;
    tree_split *majority =
        list_splits(counts, counts->samples / 2.0 + 0.25, &out->memory, &majority_count);
    out->splits = list_splits(counts, split_threshold * counts->samples - rounding, &out->memory,
                              &out->split_count);
    const int node_count = majority_count + (sequences <= 2 ? 2 : 1);
    clade *nodes = POOL_NEW(&out->memory, clade, node_count);
    int *holder = POOL_NEW(&out->memory, int, sequences);
    if (out->memory.failed)
        return error_memory(err);

    qsort(out->splits, (size_t)out->split_count, sizeof *out->splits, likelier_first);
    build_majority_tree(majority, majority_count, sequences, holder, nodes);
    out->tree = (clade_tree){node_count, nodes};
    return BF_OK;
}
