/* Between a live run and its place in a checkpoint. */
#ifndef BF_STORE_SNAPSHOT_H
#define BF_STORE_SNAPSHOT_H
#include "store/checkpoint.h"

/* `to->chains` has room for the chains and a tree chain. The saved states borrow the live arrays.
 */
void snapshot_take(const ladder *from, saved_run *to);

/* Whether a saved alignment has the rows of these sequences. */
bool snapshot_fits(const alignment *table, const family *sequences);

/* The two have as many chains. False if the saved ones do not fit the ladder's target. */
bool snapshot_restore(const saved_run *from, ladder *to);

#endif
