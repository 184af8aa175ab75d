#include <gsl/gsl_randist.h>
#include <math.h>

#include "core/numbers.h"
#include "core/random.h"
#include "run/train_visit.h"

enum { BATCH = 8 };
static const double LIKELIHOOD_RATE = 0.15; /* relative, since it is a small number */
static const double POLISH_RATE = 0.5;
static const double MOMENTUM = 0.8, MEMORY = 0.98;

/* A Gaussian prior around the first weights. It is tighter for those that start at 0, which are
 * many and fine-grained. */
static const double PULL = 0.004, PULL_TO_ZERO = 0.03;

typedef struct {
    double mean[FITTED], square[FITTED]; /* Adam's moments */
    double average[FITTED];              /* of the weights over the last steps */
    int steps, averaged;
} adam;

typedef struct {
    adam moments;
    double start[FITTED];
    bool held[FITTED];
    visit visits[BATCH];
    int *order;
    gsl_rng *rng;
} optimiser;

static double *weight_of(model *fitted, int index)
{
    return index == LIKELIHOOD ? &fitted->likelihood_weight : &fitted->weights[index];
}

/* One step of Adam (Kingma and Ba 2015). `done` is the share of the stage that is behind. */
static void climb(optimiser *self, int visits, double rate, double done, model *fitted)
{
    adam *moments = &self->moments;
    moments->steps++;
    moments->averaged += done > 0.6;
    const double step = rate * (1 - 0.85 * done) * sqrt(1 - pow(MEMORY, moments->steps)) /
                        (1 - pow(MOMENTUM, moments->steps));
    for (int w = 0; w < FITTED; w++) {
        if (self->held[w])
            continue;
        double *weight = weight_of(fitted, w);
        double slope = (self->start[w] == 0 ? PULL_TO_ZERO : PULL) * (self->start[w] - *weight);
        for (int k = 0; k < visits; k++)
            slope += self->visits[k].gradient[w];
        moments->mean[w] += (1 - MOMENTUM) * (slope - moments->mean[w]);
        moments->square[w] += (1 - MEMORY) * (slope * slope - moments->square[w]);
        /* The 0.02 keeps features that hardly occur from wandering at full speed. */
        *weight += step * (w == LIKELIHOOD ? LIKELIHOOD_RATE : 1) * moments->mean[w] /
                   (sqrt(moments->square[w]) + 0.02);
        if (w == LIKELIHOOD)
            *weight = min_real(max_real(*weight, 0.05), 1);
        moments->average[w] += (*weight - moments->average[w]) / max_int(moments->averaged, 1);
    }
}

static bf_status run_epoch(optimiser *self, training_set *data, int epoch,
                           const train_options *options, model *fitted, bf_error *err)
{
    const bool polishing = epoch >= options->epochs;
    double errors[2] = {0};
    gsl_ran_shuffle(self->rng, self->order, (size_t)data->count, sizeof *self->order);
    for (int first = 0; first < data->count; first += BATCH) {
        const int visits = min_int(BATCH, data->count - first);
        const uint64_t before = (uint64_t)epoch * (uint64_t)data->count + (uint64_t)first;
#pragma omp parallel for schedule(dynamic) num_threads(min_int(options->threads, BATCH))
        for (int k = 0; k < visits; k++)
            visit_example(&data->examples[self->order[first + k]], fitted, options, epoch,
                          before + (uint64_t)k + 1, &self->visits[k]);
        for (int k = 0; k < visits; k++) {
            if (self->visits[k].err.status != BF_OK) {
                *err = self->visits[k].err;
                return err->status;
            }
            errors[0] += self->visits[k].pair_error / data->count;
            errors[1] += self->visits[k].match_error / data->count;
        }
        const double epochs_done = (double)before / data->count;
        if (polishing)
            climb(self, visits, POLISH_RATE * options->rate,
                  (epochs_done - options->epochs) / options->polish_epochs, fitted);
        else
            climb(self, visits, options->rate, epochs_done / options->epochs, fitted);
    }
    if (options->progress != NULL)
        options->progress(epoch + 1, options->epochs + options->polish_epochs, errors[0],
                          errors[1]);
    return BF_OK;
}

static void end_stage(optimiser *self, model *fitted)
{
    for (int w = 0; w < FITTED; w++)
        if (!self->held[w])
            *weight_of(fitted, w) = round(self->moments.average[w] * 1e3) / 1e3 + 0.0;
    self->moments = (adam){0};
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
    for (int w = 0; w < FITTED; w++)
        self->start[w] = *weight_of(fitted, w);
    for (int k = 0; k < data->count; k++)
        order[k] = k;
    self->order = order;
    self->rng = rng;
    const int epochs = options->epochs + options->polish_epochs;
    for (int epoch = 0; epoch < epochs && status == BF_OK; epoch++) {
        status = run_epoch(self, data, epoch, options, fitted, err);
        if (epoch + 1 == options->epochs || epoch + 1 == epochs)
            end_stage(self, fitted);
    }
    pool_free(&memory);
    return status;
}
