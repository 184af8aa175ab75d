#include "summary/split_counts.h"

#include <stdlib.h>
#include <string.h>

#include "core/numbers.h"

enum { FIRST_CAPACITY = 64 };

static size_t side_bytes(const split_counts *self)
{
    return (size_t)self->words * sizeof *self->sides;
}

/* The slot that holds the side, or the empty one where it belongs. */
static int *find_slot(const split_counts *self, const uint64_t *side)
{
    uint64_t hash = 0;
    for (int w = 0; w < self->words; w++)
        hash = mix_bits(hash ^ side[w]);
    const uint64_t mask = 2 * (uint64_t)self->capacity - 1;
    for (;; hash++) {
        int *slot = &self->slots[hash & mask];
        if (*slot == 0 || memcmp(split_counts_side(self, *slot - 1), side, side_bytes(self)) == 0)
            return slot;
    }
}

static void fill_slots(split_counts *self)
{
    memset(self->slots, 0, 2 * (size_t)self->capacity * sizeof *self->slots);
    for (int k = 0; k < self->count; k++)
        *find_slot(self, split_counts_side(self, k)) = k + 1;
}

static bool resize(split_counts *self, int capacity)
{
    uint64_t *sides = realloc(self->sides, (size_t)capacity * side_bytes(self));
    if (sides == NULL)
        return false;
    self->sides = sides;
    split_total *totals = realloc(self->totals, (size_t)capacity * sizeof *totals);
    if (totals == NULL)
        return false;
    self->totals = totals;
    int *slots = realloc(self->slots, 2 * (size_t)capacity * sizeof *slots);
    if (slots == NULL)
        return false;
    self->slots = slots;
    self->capacity = capacity;
    fill_slots(self);
    return true;
}

static void forget_rare(split_counts *self)
{
    for (int rare = 1; self->count > MAX_SPLITS / 2; rare++) {
        int kept = 0;
        for (int k = 0; k < self->count; k++) {
            if (self->totals[k].count <= rare)
                continue;
            memmove(self->sides + (size_t)kept * (size_t)self->words, split_counts_side(self, k),
                    side_bytes(self));
            self->totals[kept++] = self->totals[k];
        }
        self->count = kept;
    }
    fill_slots(self);
}

static bool add_split(split_counts *self, const uint64_t *side, split_total total)
{
    if (self->count == MAX_SPLITS)
        forget_rare(self);
    if (self->count == self->capacity && !resize(self, 2 * self->capacity))
        return false;
    int *slot = find_slot(self, side);
    if (*slot == 0) {
        memcpy(self->sides + (size_t)self->count * (size_t)self->words, side, side_bytes(self));
        self->totals[self->count] = (split_total){0};
        *slot = ++self->count;
    }
    self->totals[*slot - 1].count += total.count;
    self->totals[*slot - 1].length_sum += total.length_sum;
    return true;
}

bool split_counts_init(split_counts *self, int leaves)
{
    *self = (split_counts){.leaves = leaves, .words = (leaves + 63) / 64};
    self->steps = POOL_NEW(&self->scratch, tree_step, 2 * leaves);
    self->below = POOL_NEW(&self->scratch, uint64_t, 2 * leaves * self->words);
    return !self->scratch.failed && resize(self, FIRST_CAPACITY);
}

void split_counts_free(split_counts *self)
{
    free(self->sides);
    free(self->totals);
    free(self->slots);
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
        if (!add_split(self, side, (split_total){1, sample->edges[step.edge].length}))
            return false;
    }
    return true;
}

bool split_counts_merge(split_counts *into, const split_counts *from)
{
    for (int k = 0; k < from->count; k++)
        if (!add_split(into, split_counts_side(from, k), from->totals[k]))
            return false;
    return true;
}

int split_counts_of(const split_counts *self, const uint64_t *side)
{
    const int slot = *find_slot(self, side);
    return slot == 0 ? 0 : self->totals[slot - 1].count;
}

int side_size(const uint64_t *side, int words)
{
    int size = 0;
    for (int w = 0; w < words; w++)
        size += __builtin_popcountll(side[w]);
    return size;
}
