/* The history of an alignment: a tree of its rows, and the base of each column at each node. The
 * tree is built by stepwise addition, and both are the most parsimonious (Fitch 1971). Tests count
 * changes on its edges, so a change counts once however many rows inherit it. */
#ifndef BF_EVIDENCE_HISTORY_H
#define BF_EVIDENCE_HISTORY_H
#include "core/alphabet.h"
#include "core/errors.h"
#include "core/pool.h"

/* A cell is a base or one of these. MISSING is an ambiguous letter, or lies beyond a row's end. */
enum { GAPPED = BASES, MISSING, CELLS };

/* Rows are added to the tree in their order, so sort them by content first. */
typedef struct {
    int rows, columns;
    uint8_t *cells;  /* by column, and then by row */
    double *weights; /* by row; they sum to 1 */
} cell_table;

/* The edge above a node has the node's number. */
typedef struct {
    int node;
    uint8_t from, to;
} base_change;

typedef struct {
    const uint8_t *bases; /* by node; BASES if no row below it has a base */
    base_change *changes;
    int change_count;
} column_history;

/* The first nodes are the rows. */
typedef struct {
    int nodes;
    int *parent; /* the root is its own */
    column_history *columns;
} history;

/* Takes time in proportion to rows * rows * columns. Failure shows in the pool. */
history history_infer(const cell_table *table, pool *memory);

#endif
