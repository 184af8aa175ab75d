/* How a pile's columns change. Its counts are out of date after each of these. */
#ifndef BF_SCREEN_PILE_COLUMNS_H
#define BF_SCREEN_PILE_COLUMNS_H
#include "screen/pile_data.h"

/* Gives columns to the longest overhang at one end, so that the family can outgrow a fragment. The
 * other rows then decide whether they stay. */
void pile_offer_overhang(pile *self, int side);

/* Adds columns at one end, as far as there is room, and continues all rows into them. */
void pile_widen(pile *self, int side, int columns);

/* Keeps those of a stretch of columns that enough rows fill, and adds their usual insertions. */
void pile_choose_columns(pile *self, row_span kept);

#endif
