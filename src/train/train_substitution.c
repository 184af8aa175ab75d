/* Stochastic EM (Celeux and Diebolt 1985): sample each trusted state's tree, then take a Newton
 * step on the log likelihood. */
#include <math.h>

#include "core/alphabet.h"
#include "core/numbers.h"
#include "moves/chain.h"
#include "train/train.h"

enum { ROUNDS = 6, TREE_SWEEPS = 5 };

/* The process as it is, then with the log of each of its two parameters a step down and a step
 * up. */
enum { SETTINGS = 2, TRIALS = 1 + 2 * SETTINGS };
static const double STEP = 0.1;
static const double LOWEST = 0.12; /* a step below it is still a valid gamma shape */

static double *setting(substitution_options *process, int which)
{
    return which == 0 ? &process->gamma_shape : &process->pair_speed;
}

static void count_frequencies(const training_set *data, double *frequencies)
{
    double counts[BASES + 1] = {1, 1, 1, 1};
    for (int k = 0; k < data->count; k++) {
        const state *trusted = &data->examples[k].reference;
        for (int s = 0; s < trusted->alignment.rows; s++) {
            const int16_t *row = alignment_row(&trusted->alignment, s);
            const uint8_t *masks = data->examples[k].family.sequences[s].masks;
            for (int c = 0; c < trusted->alignment.columns; c++)
                if (row[c] != GAP && trusted->structure.partner[c] == UNPAIRED)
                    counts[mask_base(masks[row[c]])] +=
                        data->examples[k].precomputed.sequences[s].weight;
        }
    }
    const double total = counts[BASE_A] + counts[BASE_C] + counts[BASE_G] + counts[BASE_U];
    for (int base = 0; base < BASES; base++)
        frequencies[base] = max_real(round(counts[base] / total * 1e4) / 1e4, 0.01);
}

/* Samples the example's tree for some sweeps and adds its log likelihood. */
static bf_status add_likelihood(training_example *example, const model *bare, int sweeps,
                                uint64_t seed, uint64_t stream, double *sum, bf_error *err)
{
    const target_options options = {
        bare, &example->family, NULL, NULL, 0, example->reference.alignment.columns};
    target *posterior = NULL;
    markov_chain *chain = NULL;
    bf_status status = target_create(&options, &posterior, err);
    if (status == BF_OK)
        status = chain_create_for_tree(posterior, seed, stream, &chain, err);
    if (status == BF_OK) {
        chain_load(chain, &example->reference);
        for (int k = 0; k < sweeps; k++)
            chain_sweep(chain);
        tree_copy(&example->reference.tree, &chain->state.tree);
        *sum += chain->scores.likelihood;
    }
    chain_free(chain);
    target_free(posterior);
    return status;
}

static bf_status try_processes(training_set *data, const model *fitted, uint64_t seed, int round,
                               double *sums, bf_error *err)
{
    bf_status status = BF_OK;
    for (int trial = 0; trial < TRIALS; trial++) {
        model bare = *fitted;
        bare.term_count = 0;
        bare.likelihood_weight = 1;
        if (trial > 0)
            *setting(&bare.substitution, (trial - 1) / 2) *= exp(trial % 2 ? -STEP : STEP);
        for (int k = 0; k < data->count && status == BF_OK; k++)
            status = add_likelihood(&data->examples[k], &bare, trial == 0 ? TREE_SWEEPS : 0, seed,
                                    (uint64_t)round * (uint64_t)data->count + (uint64_t)k,
                                    &sums[trial], err);
    }
    return status;
}

bf_status train_substitution(training_set *data, const train_options *options, model *fitted,
                             bf_error *err)
{
    count_frequencies(data, fitted->substitution.frequencies);
    for (int pass = 0; pass < ROUNDS; pass++) {
        double sums[TRIALS] = {0};
        const bf_status status = try_processes(data, fitted, options->seed, pass, sums, err);
        if (status != BF_OK)
            return status;
        for (int which = 0; which < SETTINGS; which++) {
            const double below = sums[1 + 2 * which];
            const double above = sums[2 + 2 * which];
            const double curvature = above - 2 * sums[0] + below;
            if (!(curvature < -1e-9))
                continue;
            const double shift =
                min_real(max_real(STEP * (below - above) / (2 * curvature), -0.5), 0.5);
            double *value = setting(&fitted->substitution, which);
            *value = round(min_real(max_real(*value * exp(shift), LOWEST), 50) * 1e3) / 1e3;
        }
    }
    return BF_OK;
}
