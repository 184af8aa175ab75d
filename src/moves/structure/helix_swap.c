/* SimulFold's partial Metropolis importance move (Meyer and Miklos 2007): removes a few helices,
 * then adds a few.
 *
 * Many routes may lead to one structure. Each is paired with one route back, which removes the
 * added helices, last first, and then adds the removed ones, last first. The two pass through the
 * same structures, so the Hastings ratio is a product over the steps and needs no sum. For that, an
 * added helix must be removable as it was added: it may not merge with another. */
#include <gsl/gsl_randist.h>
#include <math.h>

#include "core/numbers.h"
#include "moves/structure/column_helix.h"
#include "moves/structure/helix_table.h"

enum { MAX_SWAPPED = 8, MAX_ADDED_PAIRS = 16, COLUMNS_A_SWAP = 10 };

/* The Poisson means for the numbers of helices. The paper's 3 alone is seldom accepted. */
static const double MEANS[] = {3, 1, 1, 0.5, 0.5, 0.5, 0.5, 0.5};

/* Added to the tables for each free column, so that any helix can come and go. */
static const double TABLE_FLOOR = 1;

/* The log odds at which a helix is half as likely to be removed as one without support. */
static const double FIRM_LOG_ODDS = 10;

typedef struct {
    helix_table *table;
    double *weights;    /* of the choice at hand */
    double *removal;    /* the weight of the helix that opens at each column, else 0 */
    column_pair *batch; /* the pairs whose likelihood is wanted */
    double *log_odds;
} swap_scratch;

/* One proposal under way. */
typedef struct {
    markov_chain *chain;
    swap_scratch *scratch;
    helix_limits limits;
    structure *pairs;
    int helix_count;
} swap;

/* A choice among weights: made at random if *choice is negative. Returns its probability. */
static double choose(gsl_rng *rng, const double *weights, int count, int *choice)
{
    if (*choice < 0)
        *choice = random_weighted(rng, weights, count);
    if (*choice < 0 || *choice >= count || !(weights[*choice] > 0))
        return 0;
    double total = 0;
    for (int k = 0; k < count; k++)
        total += weights[k];
    return weights[*choice] / total;
}

static const double *helix_log_odds(const swap *self, column_helix of)
{
    swap_scratch *scratch = self->scratch;
    for (int k = 0; k < of.length; k++)
        scratch->batch[k] = (column_pair){of.left + k, of.right - k};
    pair_log_odds(self->chain, likelihood_columns(self->chain->likelihood), scratch->batch,
                  of.length, scratch->log_odds);
    return scratch->log_odds;
}

static void weigh_removal(swap *self, column_helix of)
{
    const double *log_odds = helix_log_odds(self, of);
    double support = 0;
    for (int k = 0; k < of.length; k++)
        support += log_odds[k];
    self->scratch->removal[of.left] = 1 / (FIRM_LOG_ODDS + max_real(support, 0));
    self->helix_count++;
}

static double choose_removal(const swap *self, int *left)
{
    return choose(self->chain->rng, self->scratch->removal, self->pairs->length, left);
}

/* Keeps the weights of the columns from which `min_pairs` free ones run in this direction. */
static void keep_free_strands(const swap *self, const double *table, int direction, int from)
{
    const int columns = self->pairs->length;
    int free_columns = 0;
    for (int k = 0; k < columns; k++) {
        const int c = direction > 0 ? columns - 1 - k : k;
        free_columns = self->pairs->partner[c] == UNPAIRED ? free_columns + 1 : 0;
        const bool fits = free_columns >= self->limits.min_pairs && c >= from;
        self->scratch->weights[c] = fits ? table[c] + TABLE_FLOOR : 0;
    }
}

/* Each length that fits weighs as the heated likelihood ratio of its helix. */
static double choose_length(const swap *self, column_helix *added)
{
    double weights[MAX_ADDED_PAIRS + 1] = {0};
    column_helix longest = *added;
    longest.length = 0;
    for (column_helix trial = longest; trial.length < MAX_ADDED_PAIRS;) {
        trial.length++;
        if (helix_fits(self->pairs, trial, self->limits.min_hairpin)) {
            longest = trial;
            weights[trial.length] = trial.length >= self->limits.min_pairs;
        }
    }
    const double *log_odds = helix_log_odds(self, longest);
    const double power = min_real(self->chain->beta, 1) * self->chain->likelihood_weight;
    double sums[MAX_ADDED_PAIRS + 1] = {0};
    double best = -INFINITY;
    for (int length = 1; length <= longest.length; length++) {
        sums[length] = sums[length - 1] + power * log_odds[length - 1];
        if (weights[length] > 0)
            best = max_real(best, sums[length]);
    }
    for (int length = 1; length <= longest.length; length++)
        if (weights[length] > 0)
            weights[length] = exp(sums[length] - best);
    return choose(self->chain->rng, weights, MAX_ADDED_PAIRS + 1, &added->length);
}

/* The probability of adding this helix next. Its negative fields are drawn. */
static double choose_addition(const swap *self, column_helix *added)
{
    gsl_rng *rng = self->chain->rng;
    double *weights = self->scratch->weights;
    const int columns = self->pairs->length;
    keep_free_strands(self, helix_table_starts(self->scratch->table), 1, 0);
    double probability = choose(rng, weights, columns, &added->left);
    if (probability == 0)
        return 0;

    helix_table_ends(self->scratch->table, added->left, weights);
    const int least_span = 2 * self->limits.min_pairs + self->limits.min_hairpin - 1;
    keep_free_strands(self, weights, -1, added->left + least_span);
    probability *= choose(rng, weights, columns, &added->right);
    if (probability == 0)
        return 0;

    int pages[PAGES];
    const int page_count = open_pages(self->chain, self->pairs, added->left, added->right, pages);
    if (page_count == 0)
        return 0;
    if (added->page < 0)
        added->page = pages[random_below(rng, page_count)];
    return probability / page_count * choose_length(self, added);
}

/* Each step returns its share of the log Hastings ratio: -INFINITY if it fails or has no way back.
 */
static double remove_one(swap *self)
{
    int left = -1;
    const double forth = choose_removal(self, &left);
    if (forth == 0)
        return -INFINITY;
    column_helix removed = helix_opening_at(self->pairs, left);
    helix_remove(self->pairs, removed);
    self->scratch->removal[left] = 0;
    self->helix_count--;
    return log(choose_addition(self, &removed) / forth);
}

static double add_one(swap *self)
{
    column_helix added = {-1, -1, -1, -1};
    const double forth = choose_addition(self, &added);
    if (forth == 0)
        return -INFINITY;
    helix_add(self->pairs, added);
    weigh_removal(self, added);
    return log(choose_removal(self, &added.left) / forth);
}

static int truncated_poisson(gsl_rng *rng, double mean, int most)
{
    int count;
    do
        count = (int)gsl_ran_poisson(rng, mean);
    while (count > most);
    return count;
}

/* What a Poisson distribution cut off at the number of helices is divided by, up to a constant. */
static double poisson_mass(double mean, int helix_count)
{
    double sum = 1;
    double summand = 1;
    for (int k = 1; k <= min_int(helix_count, MAX_SWAPPED); k++) {
        summand *= mean / k;
        sum += summand;
    }
    return sum;
}

static void propose(markov_chain *self, move_slot *slot, helix_limits limits)
{
    const double mean = MEANS[random_below(self->rng, COUNT_OF(MEANS))];
    swap now = {self, slot->scratch, limits, edit_begin(self), 0};
    for (int c = 0; c < now.pairs->length; c++) {
        const column_helix found = helix_opening_at(now.pairs, c);
        now.scratch->removal[c] = 0;
        if (found.length > 0)
            weigh_removal(&now, found);
    }
    const int removals = truncated_poisson(self->rng, mean, min_int(now.helix_count, MAX_SWAPPED));
    const int additions = truncated_poisson(self->rng, mean, MAX_SWAPPED);
    if (removals + additions == 0)
        return;

    /* The way back has the two numbers exchanged, so only the truncation is left of them. */
    double log_hastings = log(poisson_mass(mean, now.helix_count));
    for (int k = 0; k < removals + additions && log_hastings > -INFINITY; k++)
        log_hastings += k < removals ? remove_one(&now) : add_one(&now);
    if (log_hastings > -INFINITY)
        edit_propose(self, slot, log_hastings - log(poisson_mass(mean, now.helix_count)));
    else
        chain_accept(self, slot, -INFINITY, 0);
}

static void sweep(markov_chain *self, move_slot *slot)
{
    const swap_scratch *scratch = slot->scratch;
    const helix_limits limits = self->target->loops[0].limits;
    const double usual = 1 + (double)self->target->family->longest / COLUMNS_A_SWAP;
    helix_table_use_alignment(scratch->table, &self->state.alignment);
    for (int left = chain_proposal_count(self, slot, usual); left > 0 && chain_goes_on(self);
         left--)
        propose(self, slot, limits);
}

static void *prepare(const target *posterior, pool *memory)
{
    const int columns = posterior->max_columns;
    swap_scratch *scratch = POOL_NEW(memory, swap_scratch, 1);
    if (scratch != NULL)
        *scratch = (swap_scratch){
            .table = helix_table_create(posterior->family, columns, memory),
            .weights = POOL_NEW(memory, double, columns),
            .removal = POOL_NEW(memory, double, columns),
            .batch = POOL_NEW(memory, column_pair, columns),
            .log_odds = POOL_NEW(memory, double, columns),
        };
    return scratch;
}

const move helix_swap_move = {
    .name = "helix_swap",
    .changes = PART_STRUCTURE,
    .cost = 0.12,
    .prepare = prepare,
    .sweep = sweep,
};
