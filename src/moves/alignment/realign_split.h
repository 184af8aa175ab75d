/* An alignment cut at a tree edge into a fixed side and a moved side. Each side keeps its own
 * alignment, as a list of items: the moved side's are the columns where they have a residue, and
 * the fixed side's are the columns where they have one or that are paired. Pairs stay with the
 * fixed side's items. */
#ifndef BF_MOVES_ALIGNMENT_REALIGN_SPLIT_H
#define BF_MOVES_ALIGNMENT_REALIGN_SPLIT_H
#include "moves/alignment/gap_steps.h"
#include "moves/alignment/path_cells.h"
#include "moves/alignment/realign_counts.h"
#include "moves/chain.h"

typedef struct {
    row_set members;
    int count;            /* of items, numbered from 1 */
    int *columns;         /* by item */
    column_pair *sites;   /* the same, for the likelihood */
    alignment items;      /* of its members, by item; item 0 is all gaps */
    column_counts counts; /* by item */
    edge_side edge;
} split_side;

/* A link that has a sequence on each side. */
typedef struct {
    int index;
    int fixed, moved; /* rows */
} crossing_link;

/* The proposal scores at most this many nodes on each side, and MAX_CROSSING_LINKS across the cut,
 * which bounds its cost in large families. Acceptance uses all of them. */
enum { MAX_SIDE_NODES = 63 };

typedef struct {
    split_side fixed_side, moved_side;
    bool *moves;     /* by row */
    int *fixed_item; /* by column; 0 if it is none */

    /* By fixed-side item. Item 0 and item count + 1 stand for the two ends. */
    int *path;
    int *mate;       /* the item that it pairs with, or 0 */
    bool *is_empty;  /* paired, but all gaps on the fixed side: it must be matched */
    bool *is_pinned; /* keeps its cell */

    crossing_link links[MAX_CROSSING_LINKS];
    int link_count;
    row_set crossing; /* all such links, and no rows */

    tree_step *steps;
    int *marks;
} realign_split;

void realign_split_init(realign_split *self, const target *posterior, pool *memory);

/* Chooses the moved side, usually the smaller, and lists the rows and links of each. */
void realign_split_choose(realign_split *self, markov_chain *chain, int edge);

/* Then lists the items and chooses the pins. Pins hold the anchors, and one end of enough pairs
 * that those with two free ends are nested. */
void realign_split_cut(realign_split *self, markov_chain *chain);

/* Writes the alignment and structure of another path; false if they would be too wide. */
bool realign_split_join(const realign_split *self, const state *from, const int *path, int *scratch,
                        state *to);

#endif
