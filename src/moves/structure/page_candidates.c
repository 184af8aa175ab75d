#include "moves/structure/page_candidates.h"

#include <math.h>
#include <string.h>

#include "moves/structure/column_helix.h"
#include "moves/structure/page_extras.h"
#include "moves/structure/page_folds.h"
#include "moves/structure/page_scan.h"

/* Pairs kept for each column of the window after the scan, after the cheap terms, and after the
 * likelihood. That is halved for page two, which holds few pairs, and halved again under a model
 * that has the rows' folds. Small windows get a few more. */
enum { SCANNED = 6, CHEAPLY_SCORED = 3, FULLY_SCORED = 2, SPARE = 30 };

/* See thin_out(). A pair with less is seldom drawn, even in the middle of a helix. */
static const double LEAST_LOG_WEIGHT = -4;

/* What the likelihood is thought to add to a pair before it is known, at weight 1. */
static const double EXPECTED_LOG_ODDS = 3;

/* A pair in a strong helix ranks no higher than its own gain plus this. */
static const float HELIX_CREDIT = 8;

typedef struct {
    int rank, pair; /* of the last pair that was seen on it; all 0 between calls */
} antidiagonal;

struct page_candidates {
    page_scan *scan;
    page_folds *folds;
    int scan_limit;
    pair_list scanned, list, folded, extras;
    int *rank;
    antidiagonal *antidiagonals;
    int *inner; /* the candidate that stacks inside each, or their count */
    float *outward, *inward;
    double *log_odds;
};

static int widest_window(const target *posterior)
{
    return min_int(posterior->max_columns, MAX_PAGE_WINDOW);
}

static int scan_limit(const target *posterior)
{
    return 2 * (SCANNED * widest_window(posterior) + SPARE);
}

int page_candidates_limit(const target *posterior)
{
    return scan_limit(posterior) + FOLDED_A_COLUMN * widest_window(posterior) +
           page_extras_room(widest_window(posterior));
}

static pair_list empty_list(int limit, pool *memory)
{
    return (pair_list){0, POOL_NEW(memory, column_pair, limit), POOL_NEW(memory, float, limit),
                       POOL_NEW(memory, float, limit)};
}

page_candidates *page_candidates_create(const target *posterior, pool *memory)
{
    page_candidates *self = POOL_NEW(memory, page_candidates, 1);
    if (self == NULL)
        return NULL;
    self->scan = page_scan_create(posterior, memory);
    self->folds = posterior->precomputed != NULL ? page_folds_create(posterior, memory) : NULL;
    const int limit = page_candidates_limit(posterior);
    self->scan_limit = scan_limit(posterior);
    self->scanned.pairs = POOL_NEW(memory, column_pair, limit);
    self->folded.pairs = POOL_NEW(memory, column_pair, limit);
    self->list = empty_list(limit, memory);
    self->extras = empty_list(limit, memory);
    self->rank = POOL_NEW(memory, int, posterior->max_columns);
    self->antidiagonals = POOL_NEW(memory, antidiagonal, 2 * widest_window(posterior));
    self->inner = POOL_NEW(memory, int, limit);
    self->outward = POOL_NEW(memory, float, limit);
    self->inward = POOL_NEW(memory, float, limit);
    self->log_odds = POOL_NEW(memory, double, limit);
    return self;
}

/* The pair that stacks inside another is the last one before it, backward, on its antidiagonal. */
static void link_stacks(page_candidates *self)
{
    const pair_list *list = &self->list;
    const int *rank = self->rank;
    for (int k = list->count - 1; k >= 0; k--) {
        const int a = rank[list->pairs[k].left], b = rank[list->pairs[k].right];
        antidiagonal *along = &self->antidiagonals[a + b];
        self->inner[k] = along->rank == a + 1 ? along->pair : list->count;
        *along = (antidiagonal){a, k};
    }
    for (int k = 0; k < list->count; k++)
        self->antidiagonals[rank[list->pairs[k].left] + rank[list->pairs[k].right]].rank = 0;
}

/* Keeps about `wanted` pairs, by the best helix through each if every pair gains `bonus`. */
static void keep_best(page_candidates *self, float bonus, int wanted)
{
    enum { LEVELS = 256, LEVELS_A_NAT = 4 };
    pair_list *list = &self->list;
    link_stacks(self);
    self->inward[list->count] = 0;
    for (int k = list->count - 1; k >= 0; k--) {
        self->inward[k] =
            list->scores[k] + bonus + (float)max_real(self->inward[self->inner[k]], 0);
        self->outward[k] = 0;
    }
    int histogram[LEVELS] = {0};
    int *levels = self->inner; /* each entry is read before it is replaced */
    for (int k = 0; k < list->count; k++) {
        const float gain = list->scores[k] + bonus, outward = self->outward[k];
        self->outward[self->inner[k]] = (float)max_real(outward + gain, 0);
        const double merit = min_real(outward + self->inward[k], gain + HELIX_CREDIT);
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

static void score_cheaply(markov_chain *chain, int page, pair_list *list)
{
    const pair_batch batch = {.page = page, .pairs = list->pairs, .pair_count = list->count};
    target_score_pairs(chain->target, &chain->state.alignment, page, list->pairs, list->count,
                       list->scores);
    target_add_crossing_scores(chain->target, &chain->state.structure, &batch, chain->scratch,
                               list->scores);
}

static void add_likelihood(page_candidates *self, markov_chain *chain, const double *unpaired,
                           pair_list *list)
{
    pair_log_odds(chain, unpaired, list->pairs, list->count, self->log_odds);
    for (int k = 0; k < list->count; k++)
        list->scores[k] += (float)(chain->likelihood_weight * self->log_odds[k]);
}

/* Most extras are hopeless. Those whose weight, boost and all, is below the least stay listed only
 * with the chance that raises it to the least. */
static void thin_out(pair_list *extras, markov_chain *chain)
{
    const int *partner = chain->state.structure.partner;
    int kept = 0;
    for (int k = 0; k < extras->count; k++) {
        const column_pair pair = extras->pairs[k];
        const float lacking = (float)max_real(
            LEAST_LOG_WEIGHT - chain->beta * extras->scores[k] - extras->boosts[k], 0);
        if (lacking == 0 || partner[pair.left] == pair.right ||
            random_accept(chain->rng, -lacking)) {
            extras->pairs[kept] = pair;
            extras->scores[kept] = extras->scores[k];
            extras->boosts[kept++] = extras->boosts[k] + lacking;
        }
    }
    extras->count = kept;
}

static bool comes_after(column_pair a, column_pair b)
{
    return a.left != b.left ? a.left > b.left : a.right > b.right;
}

/* From the back, so that no entry of the list is overwritten before it has moved. */
static void merge_extras(pair_list *list, const pair_list *extras)
{
    int best = list->count - 1, extra = extras->count - 1;
    list->count += extras->count;
    for (int k = list->count - 1; k >= 0; k--) {
        const bool is_extra =
            extra >= 0 && (best < 0 || comes_after(extras->pairs[extra], list->pairs[best]));
        const pair_list *source = is_extra ? extras : list;
        const int from = is_extra ? extra-- : best--;
        list->pairs[k] = source->pairs[from];
        list->scores[k] = source->scores[from];
        list->boosts[k] = is_extra ? extras->boosts[from] : 0;
    }
}

/* Spread over the family, from a random row on, so that each has its turn. */
static row_sample sample_rows(int rows, gsl_rng *rng)
{
    row_sample sample = {.count = min_int(rows, MAX_SAMPLED_ROWS)};
    const int first = random_below(rng, rows);
    for (int k = 0; k < sample.count; k++)
        sample.rows[k] = (first + k * rows / sample.count) % rows;
    return sample;
}

pair_list page_candidates_find(page_candidates *self, markov_chain *chain,
                               const page_window *window)
{
    static const double OCCUPANCIES[] = {0.5, 0.5, 0.5, 0.7, 0.25, 0.25};
    const double occupancy = OCCUPANCIES[random_below(chain->rng, COUNT_OF(OCCUPANCIES))];
    const row_sample sample = sample_rows(chain->state.alignment.rows, chain->rng);
    const bool has_folds = self->folds != NULL;
    const int share = (window->to - window->from) / ((1 + has_folds) * (1 + window->page));
    pair_list *list = &self->list, *scanned = &self->scanned;
    list->count = scanned->count =
        page_scan_pairs(self->scan, &chain->state, &sample, window, occupancy,
                        SCANNED * share + SPARE, self->scan_limit, scanned->pairs, self->rank);
    memcpy(list->pairs, scanned->pairs, sizeof *list->pairs * (size_t)list->count);

    const float stack = window->loops->interior[0][0];
    const double *unpaired = likelihood_columns(chain->likelihood);
    score_cheaply(chain, window->page, list);
    /* Without a term on the bases of a pair, the cheap scores say nothing. */
    if (chain->target->scores_bases)
        keep_best(self, stack + (float)(chain->likelihood_weight * EXPECTED_LOG_ODDS),
                  CHEAPLY_SCORED * share + SPARE);
    add_likelihood(self, chain, unpaired, list);
    keep_best(self, stack, FULLY_SCORED * share + SPARE);

    self->folded.count = has_folds && window->page == 0
                             ? page_folds_pairs(self->folds, &chain->state.alignment, &sample,
                                                window, self->folded.pairs)
                             : 0;
    page_extras_draw(window, &chain->state.structure, scanned, list, &self->folded, chain->rng,
                     &self->extras);
    score_cheaply(chain, window->page, &self->extras);
    thin_out(&self->extras, chain);
    add_likelihood(self, chain, unpaired, &self->extras);
    thin_out(&self->extras, chain);
    merge_extras(list, &self->extras);
    return *list;
}
