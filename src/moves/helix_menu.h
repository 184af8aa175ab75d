/* The helices within a window that are worth proposing, each with its likelihood ratio. They
 * depend on the alignment and the tree alone, so one menu serves any number of structure edits. */
#ifndef BF_MOVES_HELIX_MENU_H
#define BF_MOVES_HELIX_MENU_H
#include "moves/column_helix.h"

enum { MENU_WIDTH = 256, MENU_WORDS = MENU_WIDTH / 64, MENU_SIZE = 4096 };

/* A bit for each column of the window. */
typedef struct {
    uint64_t words[MENU_WORDS];
} column_set;

static inline bool column_sets_meet(const column_set *a, const column_set *b)
{
    uint64_t common = 0;
    for (int w = 0; w < MENU_WORDS; w++)
        common |= a->words[w] & b->words[w];
    return common != 0;
}

static inline void column_set_add(column_set *self, int offset)
{
    self->words[offset / 64] |= UINT64_C(1) << offset % 64;
}

typedef struct {
    int from, to; /* the window's columns */
    int count;
    column_helix helices[MENU_SIZE];
    column_set columns[MENU_SIZE];
    double odds[MENU_SIZE]; /* heated as the chain is */

    column_pair pairs[MENU_SIZE]; /* scratch: runs of complementary columns, outermost first */
    double log_odds[MENU_SIZE];
} helix_menu;

/* Lists every part of every run of complementary columns, as far as there is room. The window has
 * MENU_WIDTH columns from `from`, less those outside the alignment. */
void helix_menu_fill(helix_menu *self, chain *walker, int from);

#endif
