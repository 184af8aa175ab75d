/* What the pruning kernels need of each edge and leaf, rebuilt only when a length has changed. */
#ifndef BF_POSTERIOR_LIKELIHOOD_TRANSITIONS_H
#define BF_POSTERIOR_LIKELIHOOD_TRANSITIONS_H
#include "core/alignment.h"
#include "core/alphabet.h"
#include "core/tree.h"
#include "posterior/likelihood/substitution.h"

typedef struct {
    int left, right; /* columns, left < right */
} column_pair;

/* A sequence in an alphabet of its own, so that its tables hold only the IUPAC codes it has. */
typedef struct {
    const uint8_t *symbols; /* by position; [GAP] is valid */
    uint8_t masks[MASKS];   /* by symbol: the four bases, any base, then the rest */
    int symbol_count;
} leaf_alphabet;

typedef struct {
    double length; /* NaN until it is built */
    double *numbers;
} edge_table;

/* Tables for one kind of site. */
typedef struct {
    const prune_kernels *kernels;
    edge_table *edges;
    edge_table *leaves;      /* across the leaf's edge */
    edge_table *bare_leaves; /* at the leaf itself */
} table_set;

typedef struct {
    const substitution *process;
    int leaves;
    leaf_alphabet *alphabets;
    table_set sets[SITE_KINDS];
} transitions;

/* Failure shows in the pool. */
void transitions_init(transitions *self, const substitution *process, const family *sequences,
                      pool *memory);

/* For a leaf its table, and for an inner node its matrix, across an edge of this length. It stays
 * valid until the same leaf or edge is asked for with another length. NO_EDGE gives a leaf's own
 * table, and no matrix. */
const double *transitions_across(transitions *self, site_kind kind, int node, int edge,
                                 double length);

/* A leaf's table rows for some sites, padded to whole blocks. A SITE_COLUMN is its `left`. In a
 * SITE_PAIR, GAP stands for a column of gaps. */
void transitions_leaf_codes(const transitions *self, const alignment *columns, int leaf,
                            site_kind kind, const column_pair *sites, int count, uint8_t *codes);

#endif
