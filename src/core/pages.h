/* Book embedding of a structure (Haslinger and Stadler 1999): lays crossing pairs out on pages,
 * each of which is nested. */
#ifndef BF_CORE_PAGES_H
#define BF_CORE_PAGES_H
#include "core/structure.h"

/* The one layout of a model that does not care about pages: in each group of pairs that cross
 * one another, the pair that opens first lies on page one. Returns false, with the pages
 * undefined, if two pages are too few. `scratch` holds 2 * length numbers. */
bool pages_canonical(structure *self, int *scratch);

/* The layout for people and for tools that drop pseudoknots: most pairs on page one, and as few
 * further pages as are easily found. Two are used wherever two will do. *pages gets the number. */
bf_status pages_largest_first(structure *self, int *pages, bf_error *err);

/* Whether PAGES pages hold all pairs, and no two of one page cross. `scratch` holds `length`
 * numbers. */
bool pages_are_nested(const structure *pairs, int *scratch);

#endif
