#include "summary/split_counts.h"

#include <search.h>
#include <stdlib.h>
#include <string.h>

static size_t side_bytes(const split_counts *self)
{
    return (size_t)self->words * sizeof(uint64_t);
}

static int compare_sides(const void *left, const void *right)
{
    const counted_split *a = left, *b = right;
    return memcmp(a->side, b->side, a->bytes);
}

static counted_split *find_split(const split_counts *self, const uint64_t *side)
{
    const counted_split wanted = {.side = side, .bytes = side_bytes(self)};
    counted_split **found = tfind(&wanted, &self->index, compare_sides);
    return found != NULL ? *found : NULL;
}

static void forget_rare(split_counts *self)
{
    for (int rare = 1; self->count > MAX_SPLITS / 2; rare++) {
        int kept = 0;
        for (int k = 0; k < self->count; k++) {
            counted_split *split = self->splits[k];
            if (split->total.count > rare) {
                self->splits[kept++] = split;
            } else {
                tdelete(split, &self->index, compare_sides);
                free(split);
            }
        }
        self->count = kept;
    }
}

static bool add_split(split_counts *self, const uint64_t *side, split_total total)
{
    if (self->count == MAX_SPLITS)
        forget_rare(self);
    counted_split *split = find_split(self, side);
    if (split == NULL) {
        const size_t bytes = side_bytes(self);
        split = malloc(sizeof *split + bytes);
        if (split != NULL)
            *split = (counted_split){.side = memcpy(split + 1, side, bytes), .bytes = bytes};
        if (split == NULL || tsearch(split, &self->index, compare_sides) == NULL) {
            free(split);
            return false;
        }
        self->splits[self->count++] = split;
    }
    split->total.count += total.count;
    split->total.length_sum += total.length_sum;
    return true;
}

bool split_counts_init(split_counts *self, int leaves)
{
    *self = (split_counts){.leaves = leaves, .words = (leaves + 63) / 64};
    self->splits = POOL_NEW(&self->scratch, counted_split *, MAX_SPLITS);
    self->steps = POOL_NEW(&self->scratch, tree_step, 2 * leaves);
    self->below = POOL_NEW(&self->scratch, uint64_t, 2 * leaves * self->words);
    return !self->scratch.failed;
}

void split_counts_free(split_counts *self)
{
    tdestroy(self->index, free);
    pool_free(&self->scratch);
    *self = (split_counts){0};
}

bool split_counts_add_tree(split_counts *self, const tree *sample)
{
    const int nodes = tree_walk(sample, 0, NO_EDGE, self->steps);
    memset(self->below, 0, (size_t)nodes * side_bytes(self));
    for (int k = nodes - 1; k > 0; k--) {
        const tree_step step = self->steps[k];
        uint64_t *side = self->below + step.node * self->words;
        uint64_t *above = self->below + tree_across(sample, step.edge, step.node) * self->words;
        if (step.node < sample->leaves)
            side[step.node / 64] = UINT64_C(1) << (step.node % 64);
        for (int w = 0; w < self->words; w++)
            above[w] |= side[w];
        if (tree_edge_is_collapsed(sample, step.edge))
            continue;
        if (!add_split(self, side, (split_total){1, sample->edges[step.edge].length}))
            return false;
    }
    return true;
}

bool split_counts_merge(split_counts *into, const split_counts *from)
{
    for (int k = 0; k < from->count; k++)
        if (!add_split(into, split_counts_side(from, k), from->splits[k]->total))
            return false;
    return true;
}

int split_counts_of(const split_counts *self, const uint64_t *side)
{
    const counted_split *split = find_split(self, side);
    return split != NULL ? split->total.count : 0;
}

int side_size(const uint64_t *side, int words)
{
    int size = 0;
    for (int w = 0; w < words; w++)
        size += __builtin_popcountll(side[w]);
    return size;
}
