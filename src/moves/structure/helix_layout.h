/* A structure as a short list of strands, on which the paper's loop entropy and the limit of two
 * pages cost a step a helix instead of a step a column. */
#ifndef BF_MOVES_STRUCTURE_HELIX_LAYOUT_H
#define BF_MOVES_STRUCTURE_HELIX_LAYOUT_H
#include "moves/structure/column_helix.h"

/* The caller gives each helix a slot, and a set of slots is one word. */
enum { LAYOUT_SLOTS = 64 };

typedef struct {
    int first, end; /* columns */
    int slot;
} strand;

typedef struct {
    int count;
    strand strands[2 * LAYOUT_SLOTS]; /* from 5' to 3' */
} helix_layout;

/* Sets *to to `from` without the helix in `slot`, if it has one, and with `added` in that slot
 * unless its length is 0. */
void helix_layout_replace(const helix_layout *from, int slot, column_helix added, helix_layout *to);

/* What the entropy term charges for the loops. */
double helix_layout_entropy(const helix_layout *self, const term_context *entropy);

bool helix_layout_fits_two_pages(const helix_layout *self);

#endif
