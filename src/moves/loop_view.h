/* Any model's loops as posterior/loop_scores.h sees them, for proposals: exactly for the trained
 * model, and nearly for the entropy prior. */
#ifndef BF_MOVES_LOOP_VIEW_H
#define BF_MOVES_LOOP_VIEW_H
#include "posterior/loop_scores.h"
#include "posterior/target.h"

typedef struct {
    const term_context *trained; /* null if sizes count columns */
    loop_scores untrained;
} loop_view;

void loop_view_init(loop_view *self, const target *posterior);
const loop_scores *loop_view_scores(const loop_view *self, int page);
void loop_view_lengths(const loop_view *self, const alignment *columns, int *cumulative_length);

#endif
