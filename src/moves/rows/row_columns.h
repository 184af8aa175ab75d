/* An alignment from which one row at a time is taken out and put back, without reading the others.
 * A column keeps its handle however others come and go around it, and has the sums over its rows of
 * moves/alignment/realign_counts.h. Pair k has the handles 2 k and 2 k + 1.
 *
 * While a row is out, the items are the columns that are paired or hold another row's residue, and
 * the row's place among them is a path of moves/alignment/path_cells.h. */
#ifndef BF_MOVES_ROWS_ROW_COLUMNS_H
#define BF_MOVES_ROWS_ROW_COLUMNS_H
#include "kernels/row_sums.h"
#include "moves/alignment/gap_steps.h"
#include "moves/alignment/path_loops.h"
#include "moves/alignment/realign_counts.h"

typedef struct {
    int handle;
    int sums[COUNT_KINDS];
} summed_column;

typedef struct {
    summed_column column;             /* without the row */
    int16_t positions[MAX_ROW_LINKS]; /* of the rows that are linked to it */
    uint8_t linked, beyond, events;   /* as steps_of() takes them */
} row_item;

typedef struct {
    int count;
    int indices[MAX_ROW_LINKS], partners[MAX_ROW_LINKS];
} row_links;

typedef struct {
    const target *target;
    row_links *links; /* by row */

    alignment cells;  /* by handle; those that are spare hold gaps */
    path_loops loops; /* its ends are the handles of the paired columns */
    int *spare, spare_count;
    summed_column *columns; /* in order */
    int width;
    int *place;     /* by handle: its index in `columns` */
    row_span *ends; /* by row: the handles of its first and last residues */

    int row; /* that is out */
    row_item *items;
    int item_count;
    int *path;
    int reopenings[2][1 << MAX_ROW_LINKS]; /* of a set of its links: inside, and at an end */

    column_counts counts;
    row_set everything;
    uint8_t *row_marks;
} row_columns;

void row_columns_init(row_columns *self, const target *posterior, pool *memory);

void row_columns_read(row_columns *self, const state *from, int *scratch);
void row_columns_write(const row_columns *self, state *to);

void row_columns_take_out(row_columns *self, int row);

/* Along `path`, which may have changed, and must leave at most the target's `max_columns`. Returns
 * whether `cells` has grown. */
bool row_columns_put_back(row_columns *self);

static inline bool handle_is_paired(const row_columns *self, int handle)
{
    return handle < 2 * self->loops.pair_count;
}

#endif
