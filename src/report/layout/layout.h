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

/* Returns the backbone, or null if the pool fails. Only pairs on the first page shape it. */
point *layout_structure(const structure *pairs, pool *memory);

static inline point layout_base(const point *backbone, int site)
{
    return backbone[POINTS_PER_BASE * site + 1];
}

#endif
