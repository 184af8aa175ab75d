/* Some of the sequences of an aligned family, as a family and a state of their own. */
#ifndef BF_POSTERIOR_ROW_SUBSET_H
#define BF_POSTERIOR_ROW_SUBSET_H
#include "core/state.h"

typedef struct {
    const family *family;
    const alignment *alignment;
    const int *rows;
    int count;
} row_subset;

/* Initialises *sequences and *out, of which the caller frees both even after a failure. The state
 * has these rows without the columns that they leave empty, no pairs and no tree. `new_column`
 * gets the place of each of the old columns, or GAP. */
bf_status row_subset_take(row_subset chosen, family *sequences, state *out, int *new_column,
                          bf_error *err);

#endif
