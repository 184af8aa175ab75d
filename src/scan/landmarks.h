/* Roughly where a long sequence lies along the reference, from the words that the two share. That
 * is enough to cut both into tiles, which an aligner then takes one by one. */
#ifndef BF_SCAN_LANDMARKS_H
#define BF_SCAN_LANDMARKS_H
#include "core/family.h"

/* A word at `place` of the reference, which the other sequence has once, at `place + offset`. */
typedef struct {
    int place, offset;
} landmark;

/* In the order of their places. */
typedef struct {
    landmark *marks;
    int count;
} landmark_list;

/* Of one strand of `other`. Failure shows in the pool. */
landmark_list landmarks_find(const sequence *reference, const sequence *other, bool reversed,
                             pool *memory);

/* What to add to a place in the reference, to get about the other's position. Needs a landmark. */
int landmarks_offset(const landmark_list *self, int place);

#endif
