/* How often each split of the sequences occurs in a stream of trees. */
#ifndef BF_SUMMARY_SPLIT_COUNTS_H
#define BF_SUMMARY_SPLIT_COUNTS_H
#include <stdint.h>

#include "core/pool.h"
#include "core/tree.h"

/* Beyond this many splits the rarest half is forgotten, so that memory stays flat. The count of
 * a split that comes back is then too low by what it had, which is tiny beside a reported one. */
enum { MAX_SPLITS = 1 << 16 };

typedef struct {
    int count;
    double length_sum;
} split_total;

typedef struct {
    const uint64_t *side; /* without sequence 0, as in tree_split; it lies behind this struct */
    size_t bytes;
    split_total total;
} counted_split;

typedef struct {
    int leaves;
    int words; /* in a side */
    int count;
    counted_split **splits; /* in the order in which they were first seen */
    void *index;            /* a tree of tsearch, which owns them */

    tree_step *steps;
    uint64_t *below; /* the leaves beyond each node of the tree being added */
    pool scratch;
} split_counts;

/* Those that return bool return false if memory ran out. */
bool split_counts_init(split_counts *self, int leaves);
void split_counts_free(split_counts *self);
bool split_counts_add_tree(split_counts *self, const tree *sample);
bool split_counts_merge(split_counts *into, const split_counts *from);

/* The number of trees that have the split. */
int split_counts_of(const split_counts *self, const uint64_t *side);

static inline const uint64_t *split_counts_side(const split_counts *self, int index)
{
    return self->splits[index]->side;
}

static inline bool side_has(const uint64_t *side, int member)
{
    return (side[member / 64] >> (member % 64) & 1) != 0;
}

int side_size(const uint64_t *side, int words);

#endif
