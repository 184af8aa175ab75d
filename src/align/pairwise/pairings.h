/* Several estimates (views) of which residues of a sequence pair: from its own fold, and from the
 * other sequences' folds, projected through the match probabilities. */
#ifndef BF_ALIGN_PAIRWISE_PAIRINGS_H
#define BF_ALIGN_PAIRWISE_PAIRINGS_H
#include "align/pairwise/matcher.h"
#include "align/pairwise/strip_builder.h"
#include "fold/turner.h"

/* Another sequence, with its matches to this one. */
typedef struct {
    int index;
    float weight;
    const sparse_matrix *to, *back; /* matches, with the rows of this sequence and of the other */
} relative;

typedef struct {
    relative *others;
    int count;
    float own_weight; /* all weights sum to 1 */
} relatives;

/* Those that sequence s has been matched with. Check the pool afterwards. */
relatives relatives_find(const matcher *self, int s, pool *memory);

/* Folds sequence s and sets the views before PAIRING_SHARED. False if memory ran out. */
bool pairings_fold(matcher *self, int s, const turner *energies);

/* Sets one of the other views, in the sequence's `round_memory`, which shows any failure. */
void pairings_share(matcher *self, int s, int view, const relatives *related,
                    strip_builder *builder);

#endif
