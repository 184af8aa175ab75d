#include "train/train_matching.h"

#include <math.h>
#include <string.h>

#include "align/match_rounds.h"
#include "align/pairwise/pair_match.h"
#include "core/numbers.h"
#include "core/parallel.h"
#include "core/random.h"
#include "train/adam.h"

enum { STEPS = 4000, BATCH = 8, PARAMETERS = 2 * MATCH_WEIGHTS };
static const double learning_rate = 0.04, feature_decay = 0.05;

static const float nudge = 0.02F;

static const adam_settings ADAM = {.momentum = 0.9, .memory = 0.99, .damping = 1e-6};

static void count_gaps(const pair_match *work, double sign, match_weights *counts)
{
    for (int side = 0; side < 2; side++) {
        const int s = side == 0 ? work->pair->a : work->pair->b, length = work->hmm.length[side];
        for (int i = 0; i <= length; i++) {
            const gap_factors *used = &work->hmm.gap_counts[side][i];
            const bool end = i == 0 || i == length;
            for (int class = 0; class < GAP_CLASSES; class ++) {
                counts->gaps[end ? GAP_END_OPEN : GAP_OPEN][class] += sign * used->open[class];
                counts->gaps[end ? GAP_END_EXTEND : GAP_EXTEND][class] +=
                    sign * used->extend[class];
                counts->gaps[GAP_OPEN_IN_HELIX][class] +=
                    sign * used->open[class] * work->matcher->sequences[s].in_helix[i];
                counts->gaps[GAP_END_OPEN_IF_FLUSH][class] +=
                    end ? sign * used->open[class] * work->matcher->flushness : 0;
            }
        }
    }
}

static void count_match_features(const pair_match *work, int i, double sign, match_weights *counts)
{
    const matched_sequence *a = &work->matcher->sequences[work->pair->a];
    const matched_sequence *b = &work->matcher->sequences[work->pair->b];
    const int low = work->hmm.low[i + 1];
    const float *row = pair_hmm_row(&work->hmm, i + 1);
    double facing[MATCH_FEATURES] = {0};
    for (int j = max_int(low, 1); j <= work->hmm.high[i + 1]; j++)
        for (int l = 0; row[j - low] > 1e-5F && l < MATCH_FEATURES; l++)
            facing[l] += row[j - low] * b->match_features[l * b->stride + j - 1];
    for (int k = 0; k < MATCH_FEATURES; k++) {
        const double own = sign * a->match_features[k * a->stride + i];
        for (int l = 0; l < MATCH_FEATURES; l++)
            counts->match_features[k][l] += own * facing[l];
    }
}

static void count_consistency(const pair_match *work, int i, double sign, match_weights *counts)
{
    const int low = work->hmm.low[i + 1];
    for (int c = 0; c < CONSISTENCY_FEATURES; c++) {
        const sparse_matrix *consistency = &work->consistency_features[c];
        if (consistency->rows == 0)
            continue;
        for (int k = consistency->start[i]; k < consistency->start[i + 1]; k++) {
            const int j = consistency->column[k] + 1;
            if (j < low || j > work->hmm.high[i + 1])
                continue;
            float powers[CONSISTENCY_POWERS];
            consistency_powers(consistency->value[k], powers);
            for (int p = 0; p < CONSISTENCY_POWERS; p++)
                counts->consistency_features[c][p] +=
                    sign * powers[p] * pair_hmm_row(&work->hmm, i + 1)[j - low];
        }
    }
}

/* Adds the expected use of each weight, after a run of the HMM. */
static void add_counts(const pair_match *work, double sign, match_weights *counts)
{
    count_gaps(work, sign, counts);
    for (int i = 0; i < work->hmm.length[0]; i++) {
        count_match_features(work, i, sign, counts);
        count_consistency(work, i, sign, counts);
    }
}

/* Turns the probabilities in the HMM back into odds, nudged along trusted - probability. */
static void nudge_odds(pair_match *work, const float *odds, const alignment *trusted)
{
    pair_hmm *hmm = &work->hmm;
    const int16_t *a = alignment_row(trusted, work->pair->a);
    const int16_t *b = alignment_row(trusted, work->pair->b);
    for (int c = 0; c < trusted->columns; c++) {
        if (a[c] == GAP)
            continue;
        const int i = a[c] + 1, right = b[c] + 1 - hmm->low[i];
        float *row = pair_hmm_row(hmm, i);
        for (int k = 0; k <= hmm->high[i] - hmm->low[i]; k++)
            row[k] = odds[hmm->offset[i] + k] * (1 + nudge * ((float)(k == right) - row[k]));
    }
}

/* Adds the downhill gradient of the squared error of the match probabilities. It is the covariance
 * of each weight's use with the summed errors of the matches, which is how the expected use
 * changes when the odds are nudged along the errors. */
static bool add_descent(pair_match *work, const alignment *trusted, match_weights *descent)
{
    pair_hmm *hmm = &work->hmm;
    const int last = hmm->length[0];
    const size_t bytes =
        (size_t)(hmm->offset[last] + hmm->high[last] - hmm->low[last] + 1) * sizeof(float);
    float *odds = pool_alloc(&work->pair_memory, bytes, 1);
    if (odds == NULL)
        return false;
    memcpy(odds, hmm->cells, bytes);
    pair_hmm_run(hmm);
    add_counts(work, -1 / nudge, descent);
    nudge_odds(work, odds, trusted);
    pair_hmm_run(hmm);
    add_counts(work, 1 / nudge, descent);
    return true;
}

/* One compared pair of one family, and what it says about the weights. */
typedef struct {
    const matcher *matches;
    const comparison *pair;
    const alignment *trusted;
    match_weights gradient;
    double closeness;
} visit;

/* False if memory ran out. */
static bool find_gradient(visit *self, const round_weights *weights)
{
    pair_match work;
    match_weights *sum = &self->gradient;
    *sum = (match_weights){0};
    bool ok = pair_match_init(&work, self->matches, true) && pair_match_prepare(&work, self->pair);
    if (ok)
        pair_match_score(&work, weights);
    if (ok)
        ok = add_descent(&work, self->trusted, sum);
    for (int k = 0; k < MATCH_FEATURES; k++)
        for (int l = 0; l < k; l++)
            sum->match_features[k][l] = sum->match_features[l][k] += sum->match_features[k][l];
    self->closeness = work.closeness;
    pair_match_free(&work);
    return ok;
}

/* Long sequences are weighted down, so that families count more nearly alike. */
static void add_gradient(visit *from, round_weights *gradient)
{
    const double share = 100.0 / from->matches->family->longest / BATCH;
    for (int k = 0; k < MATCH_WEIGHTS; k++) {
        const double count = share * match_weights_vector(&from->gradient)[k];
        match_weights_vector(&gradient->base)[k] += count;
        match_weights_vector(&gradient->slope)[k] += count * from->closeness;
    }
}

static void guess_weights(round_weights *weights, int round)
{
    *weights = (round_weights){.base.gaps = {[GAP_OPEN] = {-3.5, -6},
                                             [GAP_EXTEND] = {-0.8, -0.1},
                                             [GAP_END_OPEN] = {-2, -4},
                                             [GAP_END_EXTEND] = {-0.6, -0.05}}};
    match_weights *base = &weights->base;
    for (int b = 0; b < BASES; b++)
        base->match_features[FEATURE_BASE + b][FEATURE_BASE + b] = round == 0 ? 1.5 : 0.5;
    base->consistency_features[CONSISTENCY_THIRD][2] = round == 0 ? 0 : 1;
}

static bool is_bilinear(int parameter)
{
    return parameter % MATCH_WEIGHTS < MATCH_FEATURES * MATCH_FEATURES;
}

typedef struct {
    const matching_examples *examples;
    matcher *matchers;
    const round_weights *last_fitted;
    visit *visits;
    gsl_rng *rng;
    adam moments;
} trainer;

static bool visit_batch(trainer *self, const round_weights *weights, round_weights *gradient)
{
    for (visit *next = self->visits; next < self->visits + BATCH; next++) {
        const int chosen = random_below(self->rng, self->examples->count);
        next->matches = &self->matchers[chosen];
        next->trusted = &self->examples->trusted[chosen].state.alignment;
        next->pair =
            &next->matches->comparisons[random_below(self->rng, next->matches->comparison_count)];
    }
    bool ok = true;
#pragma omp parallel for schedule(dynamic) num_threads(self->examples->threads) reduction(&& : ok)
    for (int k = 0; k < BATCH; k++)
        ok = find_gradient(&self->visits[k], weights) && ok;
    for (int k = 0; k < BATCH; k++)
        add_gradient(&self->visits[k], gradient);
    return ok;
}

/* The rate rises for some steps, and then falls to zero. False if memory ran out. */
static bool fit_round(trainer *self, round_weights *weights)
{
    double *values = (double *)weights;
    adam_restart(&self->moments);
    for (int step = 1; step <= STEPS; step++) {
        round_weights gradient = {0};
        if (!visit_batch(self, weights, &gradient))
            return false;
        double *steps = (double *)&gradient;
        for (int k = 0; k < PARAMETERS; k++)
            steps[k] -= is_bilinear(k) ? feature_decay * values[k] : 0;
        adam_step(&self->moments, steps);
        const double rate = learning_rate * (1 - (double)step / STEPS) * min_real(step / 30.0, 1);
        for (int k = 0; k < PARAMETERS; k++)
            values[k] += (is_bilinear(k) ? 0.25 : 1) * rate * steps[k];
    }
    return true;
}

/* Brings one family to the round that is to be fitted next. */
static bf_status prepare_round(void *context, int index, bf_error *err)
{
    const trainer *self = context;
    if (self->last_fitted != NULL)
        return matcher_advance(&self->matchers[index], self->last_fitted, err);
    return matcher_init(&self->matchers[index], &self->examples->trusted[index].family, NULL,
                        (workers){.threads = 1}, err);
}

bf_status train_matching(const matching_examples *examples, round_weights weights[MATCH_ROUNDS],
                         bf_error *err)
{
    pool memory = {0};
    trainer self = {.examples = examples,
                    .matchers = POOL_NEW(&memory, matcher, examples->count),
                    .visits = POOL_NEW(&memory, visit, BATCH),
                    .rng = random_create(&memory, 1, 0)};
    adam_init(&self.moments, ADAM, PARAMETERS, &memory);
    bf_status status = memory.failed ? error_memory(err) : BF_OK;
    for (int round = 0; round < MATCH_ROUNDS && status == BF_OK; round++) {
        status = parallel_each(examples->count, examples->threads, prepare_round, &self, err);
        guess_weights(&weights[round], round);
        if (status == BF_OK && !fit_round(&self, &weights[round]))
            status = error_memory(err);
        self.last_fitted = &weights[round];
    }
    for (int k = 0; k < examples->count && self.matchers != NULL; k++)
        matcher_free(&self.matchers[k]);
    pool_free(&memory);
    return status;
}
