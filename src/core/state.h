/* One point of the posterior. */
#ifndef BF_CORE_STATE_H
#define BF_CORE_STATE_H
#include "core/alignment.h"
#include "core/structure.h"
#include "core/tree.h"

typedef struct {
    alignment alignment;
    structure structure; /* over the alignment's columns */
    tree tree;
} state;

/* Bits for the parts of a state: those given, those held fixed, those that a move changes. */
enum {
    PART_ALIGNMENT = 1,
    PART_STRUCTURE = 2,
    PART_TOPOLOGY = 4,
    PART_LENGTHS = 8,
    PART_TREE = PART_TOPOLOGY | PART_LENGTHS,
    PART_ALL = PART_ALIGNMENT | PART_STRUCTURE | PART_TREE
};

/* No columns and an unconnected tree. Failure zeroes *self. */
bf_status state_init(state *self, int sequences, int capacity, bf_error *err);
void state_free(state *self);

/* `to` has room for the columns. */
void state_copy(state *to, const state *from);

/* Natural logs; `posterior` is the sum of the other four. */
typedef struct {
    double posterior;
    double likelihood;
    double tree_prior;
    double structure_prior;
    double alignment_prior;
} state_scores;

static inline void state_scores_sum(state_scores *self)
{
    self->posterior =
        self->likelihood + self->tree_prior + self->structure_prior + self->alignment_prior;
}

#endif
