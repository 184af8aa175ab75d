/* The rows and the profile of a pile (screen/pile.h), for the files that work on them. */
#ifndef BF_SCREEN_PILE_DATA_H
#define BF_SCREEN_PILE_DATA_H
#include "screen/profile_align.h"

enum { PILE_ROWS = 48 };

/* A failure to allocate shows in `memory`, and makes later calls harmless. */
typedef struct {
    profile_row rows[PILE_ROWS]; /* a row's weight is 1 if no other is like it */
    int count;
    double effective_count; /* the sum of the weights */
    profile profile;
    int most_columns;
    bool is_flush[2]; /* the rows begin, or end, together: they were trimmed to the family */
    pool memory;
} pile;

#endif
