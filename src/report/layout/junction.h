/* Spacing the arms of a structure around a circular loop so that none touches another.
 *
 * Each arm is rigid. Seen from the centre, it fills a range of angles in each of a series of
 * rings, and two arms are apart if their ranges are apart in every ring. If the arms do not fit,
 * the circle grows; they always fit in the end, since their ranges then shrink to nothing. */
#ifndef BF_REPORT_JUNCTION_H
#define BF_REPORT_JUNCTION_H
#include <stdbool.h>

#include "report/layout/plane.h"

/* Lengths are in steps along the backbone. */
#define PAIR_WIDTH 1.7

enum { RINGS = 96 };

/* An arm stands on the origin and points along +x, with its 5' strand at negative y. */
typedef struct {
    const point *outline; /* its backbone */
    int points;
    int unpaired; /* bases of the loop between this arm and the next */

    double angle; /* result: from the entry, in the 5' to 3' direction */
    double wanted, earliest, latest, forward;
    float low[RINGS], high[RINGS];
} junction_arm;

typedef struct {
    /* The first is the entry: the helix that closes the loop, with the outline of one strand
     * followed by the other. */
    junction_arm *arms;
    int count;
    double entry_length; /* from the loop to the entry's far end */

    double radius; /* result */
    /* Given as a minimum, and raised as needed: the arms stay at least one step ahead of a line
     * that lies this far behind the entry's far end. */
    double stalk;
} junction;

void junction_arrange(junction *self);

/* The angle that a chord takes up. */
static inline double chord_angle(double chord, double radius)
{
    return 2 * asin(chord / (2 * radius));
}

/* How far the middle of a pair on the circle is from the centre. */
static inline double pair_depth(double radius)
{
    return sqrt(radius * radius - PAIR_WIDTH * PAIR_WIDTH / 4);
}

#endif
