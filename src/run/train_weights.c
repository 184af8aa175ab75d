#include <gsl/gsl_randist.h>
#include <math.h>
#include <string.h>

#include "core/numbers.h"
#include "moves/chain.h"
#include "run/train.h"

/* The likelihood's weight is trained beside the terms'. */
enum { BATCH = 4, LIKELIHOOD = MAX_WEIGHTS, FITTED };
static const double LIKELIHOOD_RATE = 0.15; /* relative, since it is a small number */
static const double MOMENTUM = 0.8, MEMORY = 0.99;

typedef struct {
    double gradient[FITTED];
    double gap;
    bf_error err;
} visit;

typedef struct {
    double mean[FITTED], square[FITTED]; /* Adam's moments */
    double average[FITTED];              /* of the weights over the last steps */
    bool held[FITTED];
    int steps, averaged;
    visit visits[BATCH];
} optimiser;

static void add_features(chain *walker, double scale, visit *out)
{
    const target *posterior = walker->target;
    const model *fitted = posterior->model;
    for (int k = 0; k < fitted->term_count; k++) {
        const model_term *entry = &fitted->terms[k];
        if (entry->term->gradient != NULL)
            entry->term->gradient(&posterior->contexts[k], &walker->state, walker->scratch, scale,
                                  out->gradient + entry->first_weight);
    }
    out->gradient[LIKELIHOOD] +=
        scale * likelihood_total(walker->likelihood, &walker->state.structure);
    out->gap -= scale * walker->scores.posterior / sqrt(posterior->family->longest);
}

static void contrast(training_example *example, const train_options *options, chain *clamped,
                     chain *walker, visit *out)
{
    /* Long families have more to teach, but accuracy is judged family by family. */
    const double scale = 1 / sqrt(example->source.family.longest);
    clamped->likelihood_weight = walker->likelihood_weight;
    chain_load(clamped, &example->reference);
    chain_sweep(clamped);
    chain_sweep(clamped);
    tree_copy(&example->reference.tree, &clamped->state.tree);
    add_features(clamped, scale, out);

    const bool restart = random_unit(walker->rng) < options->restart;
    chain_load(walker, restart ? &example->reference : &example->wanderer);
    const int counted = (options->sweeps + 1) / 2;
    for (int left = options->sweeps; left > 0; left--) {
        chain_sweep(walker);
        if (left <= counted)
            add_features(walker, -scale / counted, out);
    }
    state_copy(&example->wanderer, &walker->state);
}

static void visit_example(training_example *example, const model *fitted,
                          const train_options *options, uint64_t stream, visit *out)
{
    const target_options wanted = {fitted,
                                   &example->source.family,
                                   &example->guide,
                                   NULL,
                                   0,
                                   example->reference.alignment.columns};
    target *posterior = NULL;
    chain *clamped = NULL;
    chain *walker = NULL;
    memset(out, 0, sizeof *out);
    if (target_create(&wanted, &posterior, &out->err) == BF_OK &&
        chain_create_reporter(posterior, options->seed, 2 * stream, &clamped, &out->err) == BF_OK &&
        chain_create(posterior, options->seed, 2 * stream + 1, &walker, &out->err) == BF_OK)
        contrast(example, options, clamped, walker, out);
    chain_free(walker);
    chain_free(clamped);
    target_free(posterior);
}

static double *weight_of(model *fitted, int index)
{
    return index == LIKELIHOOD ? &fitted->likelihood_weight : &fitted->weights[index];
}

/* One step of Adam (Kingma and Ba 2015). `done` is the share of the training that is behind. */
static void climb(optimiser *self, int visits, double rate, double done, model *fitted)
{
    self->steps++;
    self->averaged += done > 0.6;
    const double step = rate * (1 - 0.85 * done) * sqrt(1 - pow(MEMORY, self->steps)) /
                        (1 - pow(MOMENTUM, self->steps));
    for (int w = 0; w < FITTED; w++) {
        if (self->held[w])
            continue;
        double slope = 0;
        for (int k = 0; k < visits; k++)
            slope += self->visits[k].gradient[w];
        self->mean[w] += (1 - MOMENTUM) * (slope - self->mean[w]);
        self->square[w] += (1 - MEMORY) * (slope * slope - self->square[w]);
        double *weight = weight_of(fitted, w);
        /* The 0.01 keeps features that hardly occur from wandering at full speed. */
        *weight += step * (w == LIKELIHOOD ? LIKELIHOOD_RATE : 1) * self->mean[w] /
                   (sqrt(self->square[w]) + 0.01);
        if (w == LIKELIHOOD)
            *weight = min_real(max_real(*weight, 0.05), 1);
        self->average[w] += (*weight - self->average[w]) / max_int(self->averaged, 1);
    }
}

static bf_status run_epoch(optimiser *self, training_set *data, const int *order, int epoch,
                           const train_options *options, model *fitted, bf_error *err)
{
    double gap = 0;
    for (int first = 0; first < data->count; first += BATCH) {
        const int visits = min_int(BATCH, data->count - first);
        const uint64_t before = (uint64_t)epoch * (uint64_t)data->count + (uint64_t)first;
#pragma omp parallel for schedule(dynamic) num_threads(min_int(options->threads, BATCH))
        for (int k = 0; k < visits; k++)
            visit_example(&data->examples[order[first + k]], fitted, options,
                          before + (uint64_t)k + 1, &self->visits[k]);
        for (int k = 0; k < visits; k++) {
            if (self->visits[k].err.status != BF_OK) {
                *err = self->visits[k].err;
                return err->status;
            }
            gap += self->visits[k].gap / data->count;
        }
        climb(self, visits, options->rate, (double)before / options->epochs / data->count, fitted);
    }
    if (options->progress != NULL)
        options->progress(epoch + 1, options->epochs, gap);
    return BF_OK;
}

/* Terms without a gradient stay as they are. */
static int choose_held(optimiser *self, const model *fitted, const train_options *options)
{
    int free_count = 0;
    for (int w = 0; w < FITTED; w++)
        self->held[w] = w != LIKELIHOOD || options->hold_likelihood;
    for (int k = 0; k < fitted->term_count; k++) {
        const model_term *entry = &fitted->terms[k];
        for (int w = entry->first_weight; w < entry->first_weight + entry->weight_count; w++) {
            self->held[w] =
                entry->term->gradient == NULL || (options->hold_zeros && fitted->weights[w] == 0);
            free_count += !self->held[w];
        }
    }
    return free_count;
}

bf_status train_weights(training_set *data, const train_options *options, model *fitted,
                        bf_error *err)
{
    pool memory = {0};
    optimiser *self = POOL_NEW(&memory, optimiser, 1);
    int *order = POOL_NEW(&memory, int, data->count);
    gsl_rng *rng = random_create(&memory, options->seed, 0);
    if (memory.failed) {
        pool_free(&memory);
        return error_memory(err);
    }
    bf_status status = BF_OK;
    if (choose_held(self, fitted, options) == 0)
        status = error_set(err, BF_ERR_INPUT, "the model %s has no weights that can be trained",
                           fitted->name);
    for (int k = 0; k < data->count; k++)
        order[k] = k;
    for (int epoch = 0; epoch < options->epochs && status == BF_OK; epoch++) {
        gsl_ran_shuffle(rng, order, (size_t)data->count, sizeof *order);
        status = run_epoch(self, data, order, epoch, options, fitted, err);
    }
    for (int w = 0; w < FITTED && status == BF_OK; w++)
        if (!self->held[w])
            *weight_of(fitted, w) = round(self->average[w] * 1e3) / 1e3 + 0.0;
    pool_free(&memory);
    return status;
}
