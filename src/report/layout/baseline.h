/* The exterior loop as a line from 5' to 3', on which the domains stand upright. A long one wraps
 * into rows, as text does. */
#ifndef BF_REPORT_BASELINE_H
#define BF_REPORT_BASELINE_H
#include "report/layout/layout.h"

/* Moves every site into place, and sets `ends_row`. Each domain starts out standing on the origin,
 * and each exterior base at it. Does nothing if the pool fails. */
void baseline_arrange(const structure *pairs, const layout *drawn, pool *memory);

#endif
