#include "moves/page_candidates.h"

#include <math.h>

#include "moves/page_scan.h"
#include "posterior/knot_term.h"

/* Pairs kept for each column of the window after the scan, after the cheap terms, and after the
 * likelihood; page two holds few pairs and gets half. Small windows get a few more. */
enum { SCANNED = 12, CHEAPLY_SCORED = 6, FULLY_SCORED = 4, SPARE = 60 };

/* What the likelihood is thought to add to a pair before it is known, at weight 1. */
static const double EXPECTED_LOG_ODDS = 3;

/* A pair in a sure helix ranks no higher than its own gain plus this. */
static const float HELIX_CREDIT = 8;

struct page_candidates {
    page_scan *scan;
    int limit;
    pair_list list;
    int *rows;
    int *rank;
    int *labels;
    int *inner; /* the candidate that stacks inside each, or -1 */
    float *outward, *inward;
    double *pair_likelihoods;
};

int page_candidates_limit(const target *posterior)
{
    return 2 * (SCANNED * min_int(posterior->max_columns, MAX_PAGE_WINDOW) + SPARE);
}

page_candidates *page_candidates_create(const target *posterior, pool *memory)
{
    page_candidates *self = POOL_NEW(memory, page_candidates, 1);
    if (self == NULL)
        return NULL;
    self->scan = page_scan_create(posterior, memory);
    self->limit = page_candidates_limit(posterior);
    self->list.pairs = POOL_NEW(memory, column_pair, self->limit);
    self->list.scores = POOL_NEW(memory, float, self->limit);
    self->rows = POOL_NEW(memory, int, posterior->family->count);
    self->rank = POOL_NEW(memory, int, posterior->max_columns);
    self->labels = POOL_NEW(memory, int, posterior->max_columns);
    self->inner = POOL_NEW(memory, int, self->limit);
    self->outward = POOL_NEW(memory, float, self->limit);
    self->inward = POOL_NEW(memory, float, self->limit);
    self->pair_likelihoods = POOL_NEW(memory, double, self->limit);
    for (int s = 0; self->rows != NULL && s < posterior->family->count; s++)
        self->rows[s] = s;
    return self;
}

static void link_stacks(page_candidates *self)
{
    const pair_list *list = &self->list;
    const int *rank = self->rank;
    int next = 0;
    for (int k = 0; k < list->count; k++) {
        const int a = rank[list->pairs[k].left] + 1;
        const int b = rank[list->pairs[k].right] - 1;
        while (next < list->count &&
               (rank[list->pairs[next].left] < a ||
                (rank[list->pairs[next].left] == a && rank[list->pairs[next].right] < b)))
            next++;
        const bool found = next < list->count && rank[list->pairs[next].left] == a &&
                           rank[list->pairs[next].right] == b;
        self->inner[k] = found ? next : -1;
    }
}

/* Keeps about `wanted` pairs, by the best helix through each if every pair gains `bonus`. */
static void keep_best(page_candidates *self, float bonus, int wanted)
{
    enum { LEVELS = 256, LEVELS_A_NAT = 4 };
    pair_list *list = &self->list;
    link_stacks(self);
    for (int k = list->count - 1; k >= 0; k--) {
        const float beyond = self->inner[k] >= 0 ? self->inward[self->inner[k]] : 0;
        self->inward[k] = list->scores[k] + bonus + (beyond > 0 ? beyond : 0);
        self->outward[k] = 0;
    }
    int histogram[LEVELS] = {0};
    int *levels = self->inner; /* each entry is read before it is replaced */
    for (int k = 0; k < list->count; k++) {
        const float gain = list->scores[k] + bonus;
        if (self->inner[k] >= 0 && self->outward[k] + gain > 0)
            self->outward[self->inner[k]] = self->outward[k] + gain;
        const double merit = min_real(self->outward[k] + self->inward[k], gain + HELIX_CREDIT);
        levels[k] = (int)min_real(max_real(merit * LEVELS_A_NAT + LEVELS / 2.0, 0), LEVELS - 1);
        histogram[levels[k]]++;
    }
    int level = LEVELS - 1;
    for (int total = histogram[level]; level > 0 && total < wanted;)
        total += histogram[--level];
    int kept = 0;
    for (int k = 0; k < list->count; k++) {
        list->pairs[kept] = list->pairs[k];
        list->scores[kept] = list->scores[k];
        kept += levels[k] >= level && list->scores[k] > -INFINITY;
    }
    list->count = kept;
}

static void add_cheap_terms(page_candidates *self, chain *walker, const page_window *window)
{
    pair_list *list = &self->list;
    const state *at = &walker->state;
    const term_context *knots = window->page > 0 ? target_term(walker->target, &knot_term) : NULL;
    if (knots != NULL)
        knot_label_loops(&at->structure, self->labels, walker->scratch);
    for (int k = 0; k < list->count; k++)
        list->scores[k] = knots == NULL
                              ? 0
                              : (float)knot_pair_score(knots, self->labels[list->pairs[k].left],
                                                       self->labels[list->pairs[k].right]);
    const pair_batch batch = {&at->alignment, self->rows,  at->alignment.rows,
                              window->page,   list->pairs, list->count};
    target_add_pair_scores(walker->target, &batch, list->scores);
}

static void add_likelihood(page_candidates *self, chain *walker)
{
    pair_list *list = &self->list;
    likelihood_pairs(walker->likelihood, list->pairs, list->count, self->pair_likelihoods);
    const double *unpaired = likelihood_columns(walker->likelihood);
    for (int k = 0; k < list->count; k++) {
        const double log_odds = self->pair_likelihoods[k] - unpaired[list->pairs[k].left] -
                                unpaired[list->pairs[k].right];
        list->scores[k] += (float)(walker->likelihood_weight * log_odds);
    }
}

pair_list page_candidates_find(page_candidates *self, chain *walker, const page_window *window)
{
    static const double OCCUPANCIES[] = {0.5, 0.5, 0.5, 0.7, 0.25, 0};
    const double occupancy = OCCUPANCIES[random_below(walker->rng, COUNT_OF(OCCUPANCIES))];
    const int share = (window->to - window->from) / (window->page + 1);
    self->list.count =
        page_scan_pairs(self->scan, &walker->state, window, occupancy, SCANNED * share + SPARE,
                        self->limit, self->list.pairs, self->rank);
    const float stack = window->loops->interior[0][0];
    add_cheap_terms(self, walker, window);
    keep_best(self, stack + (float)(walker->likelihood_weight * EXPECTED_LOG_ODDS),
              target_has_pages(walker->target) ? CHEAPLY_SCORED * share + SPARE : self->limit);
    add_likelihood(self, walker);
    keep_best(self, stack, FULLY_SCORED * share + SPARE);
    return self->list;
}
