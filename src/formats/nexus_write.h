/* NEXUS files of trees and of splits. */
#ifndef BF_FORMATS_NEXUS_WRITE_H
#define BF_FORMATS_NEXUS_WRITE_H
#include <stdint.h>

#include "core/family.h"
#include "core/tree.h"
#include "io/output.h"

/* How a tree's line starts. BEAST's tools take the sample's number only from a name like this. */
#define NEXUS_TREE_LEAD "TREE STATE_"

void nexus_trees_begin(output *out, const family *sequences);
void nexus_trees_add(output *out, const tree *self, uint64_t number);
void nexus_trees_end(output *out);

typedef struct {
    const uint64_t *side; /* sequence s is bit s % 64 of word s / 64; neither none nor all */
    double weight;
    double confidence;
} nexus_split;

/* A whole file. Include the trivial splits. `cycle` is null, or a circular order of all the
 * sequences. */
void nexus_write_splits(output *out, const family *sequences, const nexus_split *splits, int count,
                        const int *cycle);

#endif
