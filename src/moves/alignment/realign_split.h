/* An alignment cut in two at a tree edge. Each side keeps its own alignment, as a list of items:
 * the movers' are the columns where they have a residue, and the keepers' are the columns where
 * they have one or that are paired. Pairs stay with the keepers' items.
 *
 * An alignment of the two lists is a path: a cell for each keeper item, which says how many mover
 * items are used once its column is done, and whether the last of them is in that column. */
#ifndef BF_MOVES_ALIGNMENT_REALIGN_SPLIT_H
#define BF_MOVES_ALIGNMENT_REALIGN_SPLIT_H
#include "moves/chain.h"

static inline int cell_of(int used, bool matched)
{
    return 2 * used + matched;
}

static inline int cell_used(int cell)
{
    return cell / 2;
}

static inline bool cell_matched(int cell)
{
    return cell & 1;
}

/* The mover items before the cell's own column. */
static inline int cell_items_before(int cell)
{
    return cell_used(cell) - cell_matched(cell);
}

/* Places `first` to `first + length - 1` of a list hold columns from `source` on, or all GAP.
 * Rows are copied run by run, which is far quicker than column by column. */
typedef struct {
    int first, length, source;
} column_run;

typedef struct {
    int *rows;
    int row_count;
    int count;        /* of items, numbered from 1 */
    int *columns;     /* by item */
    column_run *runs; /* of `columns`, ending with an empty one */
    edge_side edge;
} split_side;

/* A link of the guide that has a sequence on each side. */
typedef struct {
    int index;
    int fixed, moved; /* rows */
} crossing_link;

/* Proposals hear no more links and leaves than this, which bounds their cost in large families. */
enum { MAX_CROSSING_LINKS = 32, MAX_SIDE_LEAVES = 16 };

typedef struct {
    split_side fixed_side, moved_side;
    bool *moves;      /* by row */
    int *fixed_item; /* by column; 0 if it is none */
    int *moved_item;

    /* By keeper item. Item 0 and item count + 1 stand for the two ends. */
    int *path;
    int *mate;       /* the item that it pairs with, or 0 */
    bool *is_empty;  /* paired, but with no keeper's residue: it must be matched */
    bool *is_pinned; /* keeps its cell */

    crossing_link links[MAX_CROSSING_LINKS];
    int link_count;

    tree_step *steps;
    int *marks;
    column_run *new_runs;
} realign_split;

void realign_split_init(realign_split *self, const target *posterior, pool *memory);

/* Chooses the movers, mostly the smaller side, and the pins. Pins hold the anchors, and one end of
 * enough pairs that those with two free ends are nested. */
void realign_split_cut(realign_split *self, markov_chain *chain, int edge);

/* Writes the alignment and structure of another path; false if they would be too wide. */
bool realign_split_join(const realign_split *self, const state *from, const int *path, int *scratch,
                        state *to);

#endif
