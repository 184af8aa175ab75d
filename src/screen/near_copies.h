/* Greedy clustering of nearly identical sequences around representatives, as in CD-HIT (Li and
 * Godzik 2006), by the k-differences algorithm (Landau and Vishkin 1989). A near copy lies wholly
 * within its representative, with at most one substitution, insertion or deletion in 25 bases. */
#ifndef BF_SCREEN_NEAR_COPIES_H
#define BF_SCREEN_NEAR_COPIES_H
#include "core/family.h"

/* Sets representative[s] to s, or to the sequence of which s is a near copy. Those that are
 * `kept` represent themselves; after them, the longest come first. */
bf_status near_copies_cluster(const family *sequences, const bool *kept, int *representative,
                              bf_error *err);

/* For each position of `copy`, that of `original` with which it aligns, or GAP. Null if it is no
 * near copy, or if the pool fails. */
int16_t *near_copy_align(const sequence *copy, const sequence *original, pool *memory);

#endif
