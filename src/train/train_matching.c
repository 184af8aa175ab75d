#include "train/train_matching.h"

#include <math.h>
#include <string.h>

#include "align/match_rounds.h"
#include "align/pairwise/pair_match.h"
#include "core/numbers.h"
#include "core/random.h"
#include "train/adam.h"

enum { STEPS = 3000, BATCH = 8, PARAMETERS = 2 * MATCH_WEIGHTS };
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

/* Adds the gradient for one random pair of the family. Long sequences are weighted down, so that
 * families count more nearly alike. False if memory ran out. */
static bool add_gradient(const matcher *matches, const alignment *trusted,
                         const round_weights *weights, gsl_rng *rng, round_weights *gradient)
{
    const comparison *pair = &matches->comparisons[random_below(rng, matches->comparison_count)];
    pair_match work;
    match_weights counts = {0};
    bool ok = pair_match_init(&work, matches, true) && pair_match_prepare(&work, pair);
    if (ok) {
        pair_match_score(&work, weights);
        ok = add_descent(&work, trusted, &counts);
    }
    for (int k = 0; k < MATCH_FEATURES; k++)
        for (int l = 0; l < k; l++)
            counts.match_features[k][l] = counts.match_features[l][k] +=
                counts.match_features[k][l];
    const double share = 100.0 / matches->family->longest / BATCH;
    for (int k = 0; k < MATCH_WEIGHTS; k++) {
        const double count = share * match_weights_vector(&counts)[k];
        match_weights_vector(&gradient->base)[k] += count;
        match_weights_vector(&gradient->slope)[k] += count * work.closeness;
    }
    pair_match_free(&work);
    return ok;
}

static void guess_weights(round_weights *weights, int round)
{
    *weights = (round_weights){.base.gaps = {[GAP_OPEN] = {-3.5, -6},
                                             [GAP_EXTEND] = {-0.8, -0.1},
                                             [GAP_END_OPEN] = {-2, -4},
                                             [GAP_END_EXTEND] = {-0.6, -0.05}}};
    for (int b = 0; b < BASES; b++)
        weights->base.match_features[FEATURE_BASE + b][FEATURE_BASE + b] = round == 0 ? 1.5 : 0.5;
    weights->base.consistency_features[CONSISTENCY_THIRD][2] = round == 0 ? 0 : 1;
}

static bool is_bilinear(int parameter)
{
    return parameter % MATCH_WEIGHTS < MATCH_FEATURES * MATCH_FEATURES;
}

typedef struct {
    const input *trusted;
    matcher *matchers;
    int count;
    gsl_rng *rng;
    adam moments;
} trainer;

/* The rate rises for some steps, and then falls to zero. False if memory ran out. */
static bool fit_round(trainer *self, round_weights *weights)
{
    double *values = (double *)weights;
    adam_restart(&self->moments);
    for (int step = 1; step <= STEPS; step++) {
        round_weights gradient = {0};
        for (int k = 0; k < BATCH; k++) {
            const int chosen = random_below(self->rng, self->count);
            if (!add_gradient(&self->matchers[chosen], &self->trusted[chosen].state.alignment,
                              weights, self->rng, &gradient))
                return false;
        }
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

bf_status train_matching(const input *trusted, int count, round_weights weights[MATCH_ROUNDS],
                         bf_error *err)
{
    pool memory = {0};
    trainer self = {trusted, POOL_NEW(&memory, matcher, count), count, random_create(&memory, 1, 0),
                    .moments = {.steps = 0}};
    adam_init(&self.moments, ADAM, PARAMETERS, &memory);
    bf_status status = memory.failed ? error_memory(err) : BF_OK;
    for (int k = 0; k < count && status == BF_OK; k++)
        status = matcher_init(&self.matchers[k], &trusted[k].family, NULL, 1, err);
    for (int round = 0; round < MATCH_ROUNDS && status == BF_OK; round++) {
        guess_weights(&weights[round], round);
        if (!fit_round(&self, &weights[round]))
            status = error_memory(err);
        for (int k = 0; k < count && round + 1 < MATCH_ROUNDS && status == BF_OK; k++)
            status = matcher_advance(&self.matchers[k], &weights[round], err);
    }
    for (int k = 0; k < count && self.matchers != NULL; k++)
        matcher_free(&self.matchers[k]);
    pool_free(&memory);
    return status;
}
