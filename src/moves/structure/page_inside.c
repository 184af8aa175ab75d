/* The sums run over sites: the columns that some pair may use. Each site carries a scale, a power
 * of two, which is 1 unless the row of sums that starts there would stray far from 1. */
#include "moves/structure/page_inside.h"

#include <math.h>
#include <string.h>

#include "kernels/sampling.h"

/* A pair that may be drawn. sum[k] covers it and all inside, if k pairs are stacked outside it. */
typedef struct {
    int left, right; /* sites */
    float score;
    double own; /* the weight of its score, boost and span */
    double sum[LONG_HELIX];
} site_pair;

/* What may lie just inside a pair. */
typedef enum {
    INSIDE_NOTHING,
    INSIDE_STACK,      /* `pair` alone, in the same helix */
    INSIDE_PAIR,       /* `pair` alone */
    INSIDE_PAIR_SOME,  /* `pair`, then at least one more */
    INSIDE_PAIR_ANY,   /* `pair`, then anything */
    INSIDE_SOME_LATER, /* at least one pair, from the site `pair` on */
} inside_kind;

typedef struct {
    inside_kind kind;
    int pair;
} inside_choice;

/* A part still to be drawn: a range of sites, or the inside of a pair. */
typedef struct {
    enum { TASK_ANY, TASK_SOME, TASK_PAIR } kind;
    int first; /* or the pair */
    int last;  /* or its depth in the helix */
} task;

/* exp(exponent), kept from draw to draw. */
typedef struct {
    float exponent;
    float weight; /* 0 if not known */
} known_weight;

struct page_inside {
    const sampling_kernels *kernels;
    const page_window *window;
    double beta;
    double branching;
    double ending[LONG_HELIX];
    known_weight hairpin[PAGES][MAX_HAIRPIN_SIZE + 1];
    known_weight interior[PAGES][MAX_INTERIOR_SIDE + 1][MAX_INTERIOR_SIDE + 1];

    int sites;
    int *column;
    int *site_of;        /* by column */
    int *before, *after; /* the cumulative length, without each site's column and with it */
    int *exponent_from;  /* of the scales of the sites from each on */

    site_pair *pairs;
    int *first_pair; /* by left site */

    double *some; /* triangles over ranges: with at least one pair, */
    double *any;  /* with any number, */
    double *none; /* and the current row with none */

    inside_choice *choices;
    double *weights;
    task *tasks;
    int task_count;
};

page_inside *page_inside_create(const target *posterior, pool *memory)
{
    page_inside *self = POOL_NEW(memory, page_inside, 1);
    if (self == NULL)
        return NULL;
    const size_t sites = (size_t)min_int(posterior->max_columns, MAX_PAGE_WINDOW) + 2;
    const size_t pairs = (size_t)page_candidates_limit(posterior);
    self->kernels = sampling_kernels_for(cpu_best_level());
    self->column = POOL_NEW(memory, int, sites);
    self->site_of = POOL_NEW(memory, int, posterior->max_columns);
    self->before = POOL_NEW(memory, int, sites);
    self->after = POOL_NEW(memory, int, sites);
    self->exponent_from = POOL_NEW(memory, int, sites);
    self->pairs = POOL_NEW(memory, site_pair, pairs);
    self->first_pair = POOL_NEW(memory, int, sites);
    self->some = POOL_NEW(memory, double, sites *(sites + 1) / 2);
    self->any = POOL_NEW(memory, double, sites *(sites + 1) / 2);
    self->none = POOL_NEW(memory, double, sites);
    self->choices = POOL_NEW(memory, inside_choice, 2 * pairs);
    self->weights = POOL_NEW(memory, double, 2 * pairs);
    self->tasks = POOL_NEW(memory, task, 2 * sites);
    return self;
}

/* The range from `first` to `last`, which is empty if last = first - 1. */
static size_t range(const page_inside *self, int first, int last)
{
    return (size_t)first * (size_t)(2 * self->sites + 1 - first) / 2 + (size_t)(last + 1);
}

static inline int size_of_side(const page_inside *self, int left, int right)
{
    return size_of_length(self->before[right] - self->after[left]);
}

/* The weight of leaving the sites strictly between two unpaired, which is that of their scales. */
static inline double unpaired_between(const page_inside *self, int left, int right)
{
    enum { BIAS = 1023, MANTISSA = 52 };
    const int exponent = self->exponent_from[left + 1] - self->exponent_from[right];
    const uint64_t bits = (uint64_t)clamp_int(exponent + BIAS, 0, 2 * BIAS) << MANTISSA;
    double weight;
    memcpy(&weight, &bits, sizeof weight);
    return weight;
}

static inline double scale_of(const page_inside *self, int site)
{
    return unpaired_between(self, site - 1, site + 1);
}

static inline double weight_of(const page_inside *self, known_weight *known, float score)
{
    const float exponent = (float)self->beta * score;
    if (known->weight == 0 || known->exponent != exponent)
        *known = (known_weight){exponent, expf(exponent)};
    return known->weight;
}

static inline double hairpin_weight(page_inside *self, const site_pair *pair)
{
    const page_window *window = self->window;
    const int size = min_int(size_of_side(self, pair->left, pair->right), MAX_HAIRPIN_SIZE);
    return weight_of(self, &self->hairpin[window->page][size], window->loops->hairpin[size]) *
           unpaired_between(self, pair->left, pair->right);
}

static inline double interior_weight(page_inside *self, int left_size, int right_size)
{
    const page_window *window = self->window;
    return weight_of(self, &self->interior[window->page][left_size][right_size],
                     window->loops->interior[left_size][right_size]);
}

/* Lists the ways to fill a pair's inside, each of which gives other structures. The weight of a
 * stack lacks the inner pair's sum, which depends on the depth. */
static int list_choices(page_inside *self, const site_pair *outer)
{
    const int last = outer->right - 1;
    int count = 0;
#define CHOICE(kind, pair, weight)                                                                 \
    (self->choices[count] = (inside_choice){kind, pair}, self->weights[count++] = (weight))

    CHOICE(INSIDE_NOTHING, 0, hairpin_weight(self, outer));
    for (int site = outer->left + 1; site < last; site++) {
        const double lead = unpaired_between(self, outer->left, site);
        const int left_size = size_of_side(self, outer->left, site);
        const double branching = lead * self->branching;
        if (left_size > MAX_INTERIOR_SIDE) {
            CHOICE(INSIDE_SOME_LATER, site, branching * self->some[range(self, site, last)]);
            break;
        }
        for (int k = self->first_pair[site]; k < self->first_pair[site + 1]; k++) {
            const site_pair *inner = &self->pairs[k];
            if (inner->right > last)
                break;
            const size_t rest = range(self, inner->right + 1, last);
            const int right_size = size_of_side(self, inner->right, outer->right);
            if (right_size > MAX_INTERIOR_SIDE) {
                CHOICE(INSIDE_PAIR_ANY, k, branching * inner->sum[0] * self->any[rest]);
                continue;
            }
            const double alone = lead * interior_weight(self, left_size, right_size) *
                                 unpaired_between(self, inner->right, outer->right);
            CHOICE(INSIDE_PAIR_SOME, k, branching * inner->sum[0] * self->some[rest]);
            if (sizes_stack(left_size, right_size))
                CHOICE(INSIDE_STACK, k, alone);
            else
                CHOICE(INSIDE_PAIR, k, alone * inner->sum[0]);
        }
    }
#undef CHOICE
    return count;
}

static double stacked_sum(const page_inside *self, int inner, int depth)
{
    return self->pairs[inner].sum[min_int(depth + 1, LONG_HELIX - 1)];
}

/* Leaves out the scale of the pair's left site, which is not known yet. */
static void sum_pair(page_inside *self, site_pair *pair)
{
    double stacked[LONG_HELIX] = {0}, ended = 0;
    for (int k = 0, count = list_choices(self, pair); k < count; k++) {
        if (self->choices[k].kind != INSIDE_STACK)
            ended += self->weights[k];
        else
            for (int depth = 0; depth < LONG_HELIX; depth++)
                stacked[depth] +=
                    self->weights[k] * stacked_sum(self, self->choices[k].pair, depth);
    }
    const double own = pair->own * scale_of(self, pair->right);
    for (int depth = 0; depth < LONG_HELIX; depth++)
        pair->sum[depth] = own * (stacked[depth] + self->ending[depth] * ended);
}

/* Returns the exponent of the site's scale. */
static int rescale_row(page_inside *self, int site, double peak)
{
    if (!isfinite(peak) || peak == 0 || (peak < 0x1p100 && peak > 0x1p-100))
        return 0;
    const int exponent = -ilogb(peak);
    const double scale = ldexp(1, exponent);
    for (int last = site; last < self->sites; last++) {
        self->some[range(self, site, last)] *= scale;
        self->any[range(self, site, last)] *= scale;
        self->none[last] *= scale;
    }
    for (int k = self->first_pair[site]; k < self->first_pair[site + 1]; k++)
        for (int depth = 0; depth < LONG_HELIX; depth++)
            self->pairs[k].sum[depth] *= scale;
    return exponent;
}

static void sum_row(page_inside *self, int site)
{
    const int length = self->sites - site;
    double *some = self->some + range(self, site, site);
    double *any = self->any + range(self, site, site);
    some[-1] = 0;
    any[-1] = self->none[site] = 1;
    memcpy(some, self->some + range(self, site + 1, site), sizeof *some * (size_t)length);
    for (int k = self->first_pair[site]; k < self->first_pair[site + 1]; k++) {
        site_pair *pair = &self->pairs[k];
        sum_pair(self, pair);
        self->kernels->add_scaled(some + pair->right - site,
                                  self->any + range(self, pair->right + 1, pair->right),
                                  pair->sum[0], self->sites - pair->right);
    }
    const double peak = self->kernels->sum_and_peak(some, self->none + site, any, length);
    self->exponent_from[site] = self->exponent_from[site + 1] + rescale_row(self, site, peak);
}

static double score_present_pairs(pair_list candidates, const structure *pairs)
{
    double score = 0;
    for (int k = 0; k < candidates.count; k++)
        if (pairs->partner[candidates.pairs[k].left] == candidates.pairs[k].right)
            score += candidates.scores[k];
    return score;
}

static void lay_out_sites(page_inside *self, pair_list candidates)
{
    const page_window *window = self->window;
    for (int c = window->from; c < window->to; c++)
        self->site_of[c] = 0;
    for (int k = 0; k < candidates.count; k++)
        self->site_of[candidates.pairs[k].left] = self->site_of[candidates.pairs[k].right] = 1;
    self->sites = 0;
    for (int c = window->from; c < window->to; c++) {
        if (self->site_of[c] == 0)
            continue;
        self->column[self->sites] = c;
        self->before[self->sites] = window->cumulative_length[c];
        self->after[self->sites] = window->cumulative_length[c + 1];
        self->first_pair[self->sites] = candidates.count;
        self->site_of[c] = self->sites++;
    }
    for (int k = candidates.count - 1; k >= 0; k--) {
        const int left = self->site_of[candidates.pairs[k].left];
        const int right = self->site_of[candidates.pairs[k].right];
        const double score = candidates.scores[k] +
                             window->loops->log_span * log_of_span(size_of_side(self, left, right));
        self->pairs[k] = (site_pair){
            left, right, candidates.scores[k], exp(self->beta * score + candidates.boosts[k]), {0}};
        self->first_pair[left] = k;
    }
    self->first_pair[self->sites] = candidates.count;
    for (int site = self->sites - 1; site >= 0; site--)
        self->first_pair[site] = min_int(self->first_pair[site], self->first_pair[site + 1]);
}

static void push(page_inside *self, int kind, int first, int last)
{
    if (kind == TASK_PAIR || first <= last)
        self->tasks[self->task_count++] = (task){kind, first, last};
}

/* Decides about the first site of a range. */
static bool draw_range(page_inside *self, task job, gsl_rng *rng)
{
    const double *rest = job.kind == TASK_SOME ? self->some : self->any;
    const site_pair *pairs = self->pairs + self->first_pair[job.first];
    const int limit = self->first_pair[job.first + 1] - self->first_pair[job.first];
    int count = 0;
    for (; count < limit && pairs[count].right <= job.last; count++)
        self->weights[count] =
            pairs[count].sum[0] * self->any[range(self, pairs[count].right + 1, job.last)];
    self->weights[count] = scale_of(self, job.first) * rest[range(self, job.first + 1, job.last)];
    const int chosen = random_weighted(rng, self->weights, count + 1);
    if (chosen == count) {
        push(self, job.kind, job.first + 1, job.last);
    } else if (chosen >= 0) {
        push(self, TASK_ANY, pairs[chosen].right + 1, job.last);
        push(self, TASK_PAIR, self->first_pair[job.first] + chosen, 0);
    }
    return chosen >= 0;
}

static bool draw_inside(page_inside *self, const site_pair *pair, int depth, gsl_rng *rng)
{
    const int count = list_choices(self, pair);
    for (int k = 0; k < count; k++)
        self->weights[k] *= self->choices[k].kind == INSIDE_STACK
                                ? stacked_sum(self, self->choices[k].pair, depth)
                                : self->ending[depth];
    const int chosen = random_weighted(rng, self->weights, count);
    if (chosen < 0)
        return false;
    const inside_choice choice = self->choices[chosen];
    if (choice.kind == INSIDE_SOME_LATER)
        push(self, TASK_SOME, choice.pair, pair->right - 1);
    else if (choice.kind != INSIDE_NOTHING)
        push(self, TASK_PAIR, choice.pair,
             choice.kind == INSIDE_STACK ? min_int(depth + 1, LONG_HELIX - 1) : 0);
    if (choice.kind == INSIDE_PAIR_SOME || choice.kind == INSIDE_PAIR_ANY)
        push(self, choice.kind == INSIDE_PAIR_SOME ? TASK_SOME : TASK_ANY,
             self->pairs[choice.pair].right + 1, pair->right - 1);
    return true;
}

bool page_inside_draw(page_inside *self, const page_window *window, pair_list candidates,
                      double beta, gsl_rng *rng, structure *pairs, double *gain)
{
    self->window = window;
    self->beta = beta;
    self->branching = exp(beta * window->loops->branching);
    for (int depth = 0; depth < LONG_HELIX; depth++)
        self->ending[depth] = exp(beta * window->loops->short_helix[depth]);
    *gain = -score_present_pairs(candidates, pairs);
    lay_out_sites(self, candidates);

    const size_t past_end = range(self, self->sites, self->sites - 1);
    self->some[past_end] = self->exponent_from[self->sites] = 0;
    self->any[past_end] = 1;
    for (int site = self->sites - 1; site >= 0; site--) {
        sum_row(self, site);
        if (pairs->partner[self->column[site]] != UNPAIRED)
            structure_unpair(pairs, self->column[site]);
    }
    const double total = self->any[range(self, 0, self->sites - 1)];
    bool sound = total > 0 && isfinite(total);

    self->task_count = 0;
    push(self, TASK_ANY, 0, self->sites - 1);
    while (sound && self->task_count > 0) {
        const task job = self->tasks[--self->task_count];
        if (job.kind != TASK_PAIR) {
            sound = draw_range(self, job, rng);
            continue;
        }
        const site_pair *pair = &self->pairs[job.first];
        structure_pair(pairs, self->column[pair->left], self->column[pair->right], window->page);
        *gain += pair->score;
        sound = draw_inside(self, pair, job.last, rng);
    }
    return sound;
}
