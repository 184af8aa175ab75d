/* Redraws all pairs of one page within a window, by inside sums and a stochastic traceback
 * (McCaskill 1990; Ding and Lawrence 2003). */
#include <string.h>

#include "core/pages.h"
#include "moves/structure/page_inside.h"

/* The step is the width of a window. Beyond the widest, the whole alignment is redrawn only now
 * and then, since that costs the square of its width. */
enum { NARROWEST_WINDOW = 40, WIDEST_WINDOW = 500 };

typedef struct {
    int *cumulative_length;
    page_candidates *candidates;
    page_inside *inside;
} page_scratch;

static void *prepare(const target *posterior, pool *memory)
{
    page_scratch *self = POOL_NEW(memory, page_scratch, 1);
    if (self == NULL)
        return NULL;
    self->cumulative_length = POOL_NEW(memory, int, posterior->max_columns + 1);
    self->candidates = page_candidates_create(posterior, memory);
    self->inside = page_inside_create(posterior, memory);
    return self;
}

static double loops_in(markov_chain *self, const page_window *window, const structure *pairs)
{
    return loop_scores_sum(window->loops, pairs, window->cumulative_length, window->page,
                           window->from, window->to, self->scratch);
}

/* Where pages are not part of the state, a structure has just one layout. */
static bool has_allowed_layout(markov_chain *self, structure *pairs)
{
    if (self->target->has_pages)
        return true;
    const size_t length = (size_t)pairs->length;
    uint8_t *given = (uint8_t *)(self->scratch + 2 * length);
    memcpy(given, pairs->page, length);
    return pages_canonical(pairs, self->scratch) && memcmp(given, pairs->page, length) == 0;
}

static void redraw(markov_chain *self, move_slot *slot, int page, int from, int to)
{
    page_scratch *scratch = slot->scratch;
    const page_window window = {page, max_int(from, 0), min_int(to, self->state.alignment.columns),
                                &self->target->loops[page], scratch->cumulative_length};
    const structure *present = &self->state.structure;
    structure *drawn = &self->proposal.structure;
    structure_copy(drawn, present);
    const pair_list candidates = page_candidates_find(scratch->candidates, self, &window);
    double gain = 0;
    if (!page_inside_draw(scratch->inside, &window, candidates, self->beta, self->rng, drawn,
                          &gain)) {
        slot->proposed++;
    } else if (structure_equal(drawn, present)) {
        chain_accept(self, slot, 0, 0);
    } else if (!has_allowed_layout(self, drawn)) {
        chain_accept(self, slot, -INFINITY, 0);
    } else {
        /* A move and its reverse divide by the same sum, so the Hastings ratio is that of the two
         * weights. */
        gain += loops_in(self, &window, drawn) - loops_in(self, &window, present);
        chain_propose(self, slot, PART_STRUCTURE, -self->beta * gain);
    }
}

static void redraw_in_windows(markov_chain *self, move_slot *slot, int page, int width)
{
    const int columns = self->state.alignment.columns;
    const int shift = width < columns ? random_below(self->rng, width) : 0;
    for (int from = -shift; from < columns && chain_goes_on(self); from += width)
        redraw(self, slot, page, from, from + width);
}

static void sweep(markov_chain *self, move_slot *slot)
{
    page_scratch *scratch = slot->scratch;
    const int columns = self->state.alignment.columns;
    const int width = max_int((int)slot->step, NARROWEST_WINDOW);
    for (int round = chain_proposal_count(self, slot, 1); round > 0; round--) {
        measure_columns(self->target->length_shares, &self->state.alignment,
                        scratch->cumulative_length);
        for (int page = 0; page < PAGES; page++) {
            redraw_in_windows(self, slot, page, width);
            if (width < columns && random_below(self->rng, columns) < width)
                redraw_in_windows(self, slot, page, MAX_PAGE_WINDOW);
        }
    }
}

const move page_move = {
    .name = "page",
    .changes = PART_STRUCTURE,
    .cost = 0.4,
    .first_step = WIDEST_WINDOW,
    .max_step = WIDEST_WINDOW,
    .prepare = prepare,
    .sweep = sweep,
};
