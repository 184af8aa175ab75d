/* SimulFold's H and E tables (Meyer and Miklos 2007), which say where helices are worth proposing.
 * H(i, j) scores the best helix of one sequence whose outer pair is (i, j), and E(i) sums H(i, j)
 * over j. They only shape proposals, so they are kept small: a few sequences, and each position's
 * best few partners. */
#ifndef BF_MOVES_STRUCTURE_HELIX_TABLE_H
#define BF_MOVES_STRUCTURE_HELIX_TABLE_H
#include "core/alignment.h"
#include "core/pool.h"

typedef struct helix_table helix_table;

/* Failure shows in the pool. */
helix_table *helix_table_create(const family *sequences, int max_columns, pool *memory);

/* The alignment must stay as it is while the two functions below are in use. */
void helix_table_use_alignment(helix_table *self, const alignment *columns);

/* For each column, the sum of E over the sequences. */
const double *helix_table_starts(const helix_table *self);

/* For each column, the sum of H(left, column) over the sequences. */
void helix_table_ends(const helix_table *self, int left, double *sums);

#endif
