/* Fits the weights of models/matching.tsv to trusted alignments:
 *
 *     fit_matching ALIGNMENT.sto... > models/matching.tsv
 *
 * Each round of matching is a conditional random field. Its weights minimise the squared error of
 * its match probabilities, given what the fitted rounds before it have found. */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "core/numbers.h"
#include "core/random.h"
#include "formats/input/input.h"
#include "align/match_rounds.h"
#include "align/pairwise/pair_match.h"

enum { STEPS = 3000, BATCH = 8, PARAMETERS = 2 * MATCH_WEIGHTS };
static const double learning_rate = 0.04, feature_decay = 0.05;

static const float nudge = 0.02F;

typedef struct {
    input trusted;
    matcher matches;
} example;

static void check(bool ok, const char *message)
{
    if (!ok) {
        fprintf(stderr, "fit_matching: %s\n", message);
        exit(1);
    }
}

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
                counts->consistency_features[c][p] += sign * powers[p] * pair_hmm_row(&work->hmm, i + 1)[j - low];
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
static void add_descent(pair_match *work, const alignment *trusted, match_weights *descent)
{
    pair_hmm *hmm = &work->hmm;
    const int last = hmm->length[0];
    const size_t bytes =
        (size_t)(hmm->offset[last] + hmm->high[last] - hmm->low[last] + 1) * sizeof(float);
    float *odds = malloc(bytes);
    check(odds != NULL, "out of memory");
    memcpy(odds, hmm->cells, bytes);
    pair_hmm_run(hmm);
    add_counts(work, -1 / nudge, descent);
    nudge_odds(work, odds, trusted);
    pair_hmm_run(hmm);
    add_counts(work, 1 / nudge, descent);
    free(odds);
}

/* Adds the gradient for one random pair of the example. Long sequences are
 * weighted down, so that families count more nearly alike. */
static void add_gradient(const example *from, const round_weights *weights, gsl_rng *rng,
                         round_weights *gradient)
{
    const matcher *matches = &from->matches;
    const comparison *pair = &matches->comparisons[random_below(rng, matches->comparison_count)];
    pair_match work;
    check(pair_match_init(&work, matches, true) && pair_match_prepare(&work, pair),
          "out of memory");
    match_weights counts = {0};
    pair_match_score(&work, weights);
    add_descent(&work, &from->trusted.state.alignment, &counts);
    for (int k = 0; k < MATCH_FEATURES; k++)
        for (int l = 0; l < k; l++)
            counts.match_features[k][l] = counts.match_features[l][k] += counts.match_features[k][l];
    const double share = 100.0 / matches->family->longest / BATCH;
    for (int k = 0; k < MATCH_WEIGHTS; k++) {
        const double count = share * match_weights_vector(&counts)[k];
        match_weights_vector(&gradient->base)[k] += count;
        match_weights_vector(&gradient->slope)[k] += count * work.closeness;
    }
    pair_match_free(&work);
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

/* Adam (Kingma and Ba 2015), with a rate that falls to zero. */
static void fit_round(const example *examples, int count, gsl_rng *rng, round_weights *weights)
{
    double mean[PARAMETERS] = {0}, square[PARAMETERS] = {0};
    double *values = (double *)weights;
    for (int step = 1; step <= STEPS; step++) {
        round_weights gradient = {0};
        for (int k = 0; k < BATCH; k++)
            add_gradient(&examples[random_below(rng, count)], weights, rng, &gradient);
        const double rate = learning_rate * (1 - (double)step / STEPS) * min_real(step / 30.0, 1) *
                            sqrt(1 - pow(0.99, step));
        for (int k = 0; k < PARAMETERS; k++) {
            const bool feature = k % MATCH_WEIGHTS < MATCH_FEATURES * MATCH_FEATURES;
            const double slope = ((double *)&gradient)[k] - (feature ? feature_decay * values[k] : 0);
            mean[k] += 0.1 * (slope - mean[k]);
            square[k] += 0.01 * (slope * slope - square[k]);
            values[k] += (feature ? 0.25 : 1) * rate * mean[k] / (sqrt(square[k]) + 1e-6);
        }
    }
}

static void print_row(const char *kind, int index, const double *values, int count)
{
    printf("%s_%d", kind, index + 1);
    for (int k = 0; k < count; k++)
        printf("\t%g", round(values[k] * 1000) / 1000 + 0.0);
    putchar('\n');
}

static void print_weights(const char *block, int round, const match_weights *weights)
{
    printf("\n@%s_%d\tthe lower triangle of the traits' matrix, the clues and the gaps\n", block,
           round + 1);
    for (int k = 0; k < MATCH_FEATURES; k++)
        print_row("trait", k, weights->match_features[k], k + 1);
    for (int k = 0; k < CONSISTENCY_FEATURES; k++)
        print_row("clue", k, weights->consistency_features[k], CONSISTENCY_POWERS);
    for (int k = 0; k < GAP_TERMS; k++)
        print_row("gap", k, weights->gaps[k], GAP_CLASSES);
}

int main(int argc, char **argv)
{
    const int count = argc - 1;
    check(count > 0, "usage: fit_matching ALIGNMENT.sto... > models/matching.tsv");
    pool memory = {0};
    bf_error err = {0};
    example *examples = POOL_NEW(&memory, example, count);
    gsl_rng *rng = random_create(&memory, 1, 0);
    check(!memory.failed, "out of memory");
    const input_options options = {.need_alignment = true};
    for (int k = 0; k < count; k++) {
        example *made = &examples[k];
        check(input_read(argv[k + 1], &options, &made->trusted, &err) == BF_OK &&
                  matcher_init(&made->matches, &made->trusted.family, NULL, 1, &err) == BF_OK,
              err.message);
    }
    printf("# Weights of the pair HMM for each round of matching, in natural logs, fitted to %d "
           "trusted\n"
           "# alignments by `make matching-weights`. src/align/pairwise/match_weights.h names the rows.\n",
           count);
    for (int round = 0; round < MATCH_ROUNDS; round++) {
        round_weights weights;
        guess_weights(&weights, round);
        fit_round(examples, count, rng, &weights);
        print_weights("base", round, &weights.base);
        print_weights("slope", round, &weights.slope);
        for (int k = 0; k < count && round + 1 < MATCH_ROUNDS; k++)
            check(matcher_advance(&examples[k].matches, &weights, &err) == BF_OK, err.message);
    }
    for (int k = 0; k < count; k++) {
        matcher_free(&examples[k].matches);
        input_free(&examples[k].trusted);
    }
    pool_free(&memory);
    check(fflush(stdout) == 0 && !ferror(stdout), "cannot write the weights");
    return 0;
}
