/* The conventional drawing of a structure: straight helices, round loops, and no overlaps. */
#ifndef BF_REPORT_LAYOUT_H
#define BF_REPORT_LAYOUT_H
#include <stdbool.h>

#include "core/pool.h"
#include "core/structure.h"
#include "report/layout/plane.h"

/* No two bases are nearer than this, in steps along the backbone. */
#define BASE_DIAMETER 0.86

/* The backbone passes through three points for each base: before it, at it, and after it. They
 * differ only where a helix stands off its loop on a stalk. */
enum { POINTS_PER_BASE = 3 };

typedef struct {
    point *backbone;
    bool *ends_row; /* by site: the backbone breaks off after it, and goes on in the next row */
    int winding;    /* 1 if the backbone runs clockwise round the helices, else -1 */
} layout;

/* A long-range stem that closes a loop of many domains would bend them into a ring. This takes it
 * off the first page, so that it is drawn as a pseudoknot is, and they stand on the line. */
void layout_open_rings(structure *pairs);

/* Only pairs on the first page shape it. Test the pool afterwards. */
layout layout_structure(const structure *pairs, pool *memory);

static inline point layout_base(const point *backbone, int site)
{
    return backbone[POINTS_PER_BASE * site + 1];
}

#endif
