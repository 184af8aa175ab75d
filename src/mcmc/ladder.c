#include "mcmc/ladder.h"

#include <math.h>

#include "core/numbers.h"

enum { SWEEPS_PER_ROUND = 3 }; /* between two adjustments of the step sizes */
/* The random streams of a run. A seed's results depend on this numbering. */
enum { CHAIN_STREAMS = 32, STREAM_SWAPS = CHAIN_STREAMS, STREAM_TREE_CHAIN, STREAMS_PER_RUN };

/* Spacings are tuned to this `flow` of a crossover. It may stay low at any spacing, since each
 * chain has its own tree, so there is a narrowest. */
static const double WANTED_FLOW = 0.15;
static const double NARROWEST_SPACING = 0.14, FIRST_SPACING = 0.18, WIDEST_SPACING = 0.25;

/* More chains than span this many spacings stand closer, since hotter ones would hold no fold. */
enum { MOST_SPACINGS = 5 };

static double crowding(const ladder *self)
{
    return (double)MOST_SPACINGS / max_int(self->count - 1, MOST_SPACINGS);
}

bf_status ladder_init(ladder *self, const target *posterior, int chains, uint64_t seed, int run,
                      bf_error *err)
{
    *self = (ladder){.count = chains};
    const uint64_t streams = (uint64_t)run * STREAMS_PER_RUN;
    self->rng = random_create(&self->memory, seed, streams + STREAM_SWAPS);
    self->crossing = chains > 1 ? crossover_create(posterior, &self->memory) : NULL;
    bf_status status = self->memory.failed ? error_memory(err) : BF_OK;
    for (int k = 0; k < chains && status == BF_OK; k++) {
        self->rungs[k].spacing = crowding(self) * FIRST_SPACING;
        const uint64_t stream =
            streams + (uint64_t)(k % CHAIN_STREAMS) + ((uint64_t)(k / CHAIN_STREAMS) << 40);
        status = chain_create(posterior, seed, stream, &self->chains[k], err);
    }
    if (status == BF_OK && tree_chain_is_needed(posterior))
        status = tree_chain_init(&self->trees, posterior, seed, streams + STREAM_TREE_CHAIN, err);
    for (int k = 0; k < chains && self->trees.chain != NULL; k++)
        tree_chain_relieve(self->chains[k]);
    if (status == BF_OK)
        ladder_set_betas(self);
    return status;
}

void ladder_free(ladder *self)
{
    for (int k = 0; k < self->count; k++)
        chain_free(self->chains[k]);
    tree_chain_free(&self->trees);
    pool_free(&self->memory);
    *self = (ladder){0};
}

void ladder_spread_start(ladder *self)
{
    for (int k = 1; k < self->count; k++)
        chain_load(self->chains[k], &self->chains[0]->state);
    if (self->trees.chain != NULL)
        chain_load(self->trees.chain, &self->chains[0]->state);
}

void ladder_watch(ladder *self, const work_watch *watch)
{
    for (int k = 0; k < self->count; k++)
        self->chains[k]->watch = watch;
    if (self->trees.chain != NULL)
        self->trees.chain->watch = watch;
}

void ladder_set_betas(ladder *self)
{
    double log_beta = 0;
    for (int k = 0; k < self->count; k++) {
        self->chains[k]->beta = exp(log_beta);
        log_beta -= self->rungs[k].spacing;
    }
}

static double swap_log_ratio(const ladder *self, int k)
{
    const markov_chain *cooler = self->chains[k];
    const markov_chain *hotter = self->chains[k + 1];
    return (cooler->beta - hotter->beta) * (chain_heated(hotter) - chain_heated(cooler));
}

/* Each chain keeps its state and caches; the beta, steps and counts stay with the rung. */
static void trade_places(ladder *self, int k)
{
    markov_chain *up = self->chains[k];
    markov_chain *down = self->chains[k + 1];
    self->chains[k] = down;
    self->chains[k + 1] = up;
    const double beta = up->beta;
    up->beta = down->beta;
    down->beta = beta;
    for (int m = 0; m < up->slot_count; m++) {
        const move_slot rising = up->slots[m];
        const move_slot sinking = down->slots[m];
        up->slots[m] = sinking;
        up->slots[m].scratch = rising.scratch;
        down->slots[m] = rising;
        down->slots[m].scratch = sinking.scratch;
    }
    const int leg = self->rungs[k].leg;
    self->rungs[k].leg = self->rungs[k + 1].leg;
    self->rungs[k + 1].leg = leg;
}

/* Even and odd neighbouring pairs take turns to swap, which carries a state along the ladder faster
 * than a random choice would (Okabe et al. 2001). */
static void offer_swaps(ladder *self, uint64_t done)
{
    for (int k = (int)(done % 2); k + 1 < self->count; k += 2) {
        self->rungs[k].proposed++;
        if (random_accept(self->rng, swap_log_ratio(self, k))) {
            self->rungs[k].accepted++;
            trade_places(self, k);
        }
    }
    rung *hottest = &self->rungs[self->count - 1];
    self->round_trips += self->rungs[0].leg == TRIP_BACK;
    self->rungs[0].leg = TRIP_OUT;
    if (self->count > 1 && hottest->leg == TRIP_OUT)
        hottest->leg = TRIP_BACK;
}

/* From the hot end down, so that what it has found can reach the cold chain in one sweep. */
static void cross_over(ladder *self, uint64_t done)
{
    for (int k = self->count - 2; k >= 0; k--) {
        rung *step = &self->rungs[k];
        const crossover_outcome outcome =
            crossover_sweep(self->crossing, self->chains + k, self->rng);
        step->proposed += (uint64_t)outcome.offered;
        step->accepted += (uint64_t)outcome.traded;
        if (done >= TUNING_SWEEPS)
            continue;
        const double factor = exp((outcome.flow - WANTED_FLOW) / sqrt((double)done + 16));
        step->spacing =
            min_real(max_real(step->spacing * factor, crowding(self) * NARROWEST_SPACING),
                     crowding(self) * WIDEST_SPACING);
    }
    if (done < TUNING_SWEEPS)
        ladder_set_betas(self);
}

/* Also resets the counts, so that they start at state 0. */
static void tune_steps(ladder *self, int round)
{
    for (int k = 0; k < self->count; k++) {
        chain_tune(self->chains[k], round);
        self->rungs[k].proposed = self->rungs[k].accepted = 0;
    }
    self->round_trips = 0;
    if (self->trees.chain == NULL)
        return;
    state_scores scores;
    tree_chain_follow(&self->trees, self->chains[0], &scores);
    chain_tune(self->trees.chain, round);
}

void ladder_sweep(ladder *self, uint64_t done, bool as_tasks)
{
    _Static_assert(TUNING_SWEEPS % SWEEPS_PER_ROUND == 0, "tuning ends with a round");
#pragma omp taskloop grainsize(1) if (as_tasks)
    for (size_t k = 0; k < (size_t)self->count; k++) {
        self->chains[k]->sweeps = done;
        chain_sweep(self->chains[k]);
    }
    cross_over(self, done);
    offer_swaps(self, done);
    if (done < TUNING_SWEEPS && (done + 1) % SWEEPS_PER_ROUND == 0)
        tune_steps(self, (int)done / SWEEPS_PER_ROUND);
}

const state *ladder_sample(ladder *self, state_scores *scores)
{
    const markov_chain *cold = self->chains[0];
    *scores = cold->scores;
    if (self->trees.chain == NULL)
        return &cold->state;
    tree_chain_follow(&self->trees, cold, scores);
    return &self->trees.chain->state;
}
