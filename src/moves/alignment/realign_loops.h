/* Prefiltering by delayed acceptance (Christen and Fox 2005). A loop's size depends on four items,
 * which the factor graph cannot express. So the graph gets only an approximate score for moved-side
 * items inside a helix, and the drawn path is then prefiltered patch by patch.
 *
 * A patch is a connected group of items at which the drawn path differs from the present one.
 * Exchanging a patch between the two paths leaves the product of their weights in the graph
 * unchanged, so each patch can have its own Metropolis step, on the loops' true score less the
 * approximate one. One bad loop then rejects its patch and not the whole proposal. */
#ifndef BF_MOVES_ALIGNMENT_REALIGN_LOOPS_H
#define BF_MOVES_ALIGNMENT_REALIGN_LOOPS_H
#include "moves/alignment/path_loops.h"
#include "moves/alignment/realign_split.h"

/* Arrays are by fixed-side item unless said otherwise. */
typedef struct {
    float *bulge_open, *bulge_extend; /* an insertion of moved-side items after the item */
    float *bulge_match;               /* a moved-side item matched with a rare insertion */

    path_loops exact;
    int *patch_items, *patch_starts;
    int *trial; /* the path so far */
    bool *seen;
} realign_loops;

void realign_loops_init(realign_loops *self, const target *posterior, pool *memory);
void realign_loops_prepare(realign_loops *self, const realign_split *split, markov_chain *chain);

/* Puts the present cells back into the patches of `path` that fail. Returns the heated gain in true
 * score less approximate score, for the Hastings ratio. */
double realign_loops_prefilter(realign_loops *self, const realign_split *split, markov_chain *chain,
                               int *path);

#endif
