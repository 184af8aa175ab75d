/* The column pairs among which a page is redrawn: the best, which are chosen independently of the
 * pairs that may be redrawn, and the extras of moves/structure/page_extras.h. So the cut-offs shape
 * the proposal, not the posterior. */
#ifndef BF_MOVES_STRUCTURE_PAGE_CANDIDATES_H
#define BF_MOVES_STRUCTURE_PAGE_CANDIDATES_H
#include "moves/chain.h"
#include "posterior/loop_scores.h"

enum { MAX_PAGE_WINDOW = 3200 };

typedef struct {
    int page;
    int from, to; /* columns; a pair with an end outside stays */
    const loop_scores *loops;
    const int *cumulative_length;
} page_window;

static inline bool on_other_page(const structure *pairs, const page_window *window, int column)
{
    return pairs->partner[column] != UNPAIRED && pairs->page[column] != window->page;
}

static inline bool leaves_window(const structure *pairs, const page_window *window, int column)
{
    const int mate = pairs->partner[column];
    return mate != UNPAIRED && pairs->page[column] == window->page &&
           (mate < window->from || mate >= window->to);
}

typedef struct {
    int count;
    column_pair *pairs; /* sorted */
    float *scores;      /* each pair's own part of the log posterior, unheated */
    float *boosts;      /* ln(1 / the chance of being listed while absent) */
} pair_list;

/* The rows whose sequences suggest candidates. All rows score them. */
enum { MAX_SAMPLED_ROWS = 12 };
typedef struct {
    int count;
    int rows[MAX_SAMPLED_ROWS];
} row_sample;

typedef struct page_candidates page_candidates;

/* The most pairs that page_candidates_find() returns. */
int page_candidates_limit(const target *posterior);

page_candidates *page_candidates_create(const target *posterior, pool *memory);

/* The list is valid until the next call. */
pair_list page_candidates_find(page_candidates *self, markov_chain *chain,
                               const page_window *window);

#endif
