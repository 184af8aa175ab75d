/* Where the family begins and ends among a pile's columns. */
#ifndef BF_SCREEN_PILE_ENDS_H
#define BF_SCREEN_PILE_ENDS_H
#include "screen/pile_data.h"

/* What the rows say of a column, each by the profile of the others. */
typedef struct {
    double likeness; /* the weighted sum of their bases' log odds */
    double weight;   /* of the rows that have a base there, or go on with other bases */
} testimony;

/* Adds to `all`, by column, what a row says that was just aligned to the profile of the others. */
void pile_hear_row(const pile *self, const profile_aligner *aligner, const profile_row *row,
                   testimony *all);

/* The columns that the rows share, by that testimony and by the profile's stacks. */
row_span pile_homologous_columns(const pile *self, testimony *all);

/* Sets `is_flush`, and widens such an end to where the rows stop. */
void pile_take_flush_ends(pile *self);

/* Widens an end to that of the first row, if no row but its copies goes on there. The others may
 * then be partial hits of it, and nothing shows that the family ends. */
void pile_take_open_ends(pile *self);

#endif
