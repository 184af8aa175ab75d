/* The helices within a window that are worth proposing, each with its score. They
 * depend on the alignment and the tree alone, so one menu serves any number of structure edits. */
#ifndef BF_MOVES_STRUCTURE_HELIX_MENU_H
#define BF_MOVES_STRUCTURE_HELIX_MENU_H
#include "moves/structure/column_helix.h"

enum { MENU_WIDTH = 256, MENU_SIZE = 4096 };

typedef struct {
    int from, to; /* the window's columns */
    int count;
    column_helix helices[MENU_SIZE];
    double scores[MENU_SIZE]; /* their pairs' own part of the log posterior, unheated */

    column_pair pairs[MENU_SIZE]; /* scratch: runs of complementary columns, outermost first */
    double log_odds[MENU_SIZE];
    float pair_scores[MENU_SIZE];
    int *rows; /* all of them */
} helix_menu;

void helix_menu_init(helix_menu *self, const target *posterior, pool *memory);

/* Lists every part of every run of complementary columns, as far as there is room. The window has
 * up to MENU_WIDTH columns, less those outside the alignment. */
void helix_menu_fill(helix_menu *self, chain *walker, int from, int to);

/* The index of this very helix, or -1. */
int helix_menu_find(const helix_menu *self, column_helix wanted);

#endif
