/* Stochastic gradient ascent on the terms' weights, by Adam (Kingma and Ba 2015). */
#include <gsl/gsl_randist.h>
#include <math.h>
#include <string.h>

#include "core/numbers.h"
#include "core/random.h"
#include "posterior/terms/loop_term.h"
#include "posterior/terms/pair_term.h"
#include "train/adam.h"
#include "train/train_visit.h"

enum { BATCH = 8 };
static const double FACTOR_RATE = 0.15; /* relative, for the weights that multiply whole terms */
static const double STAGE_RATES[STAGES] = {1, 0.5, 0.5};
static const double AVERAGED_FROM[STAGES] = {0.6, 0.4, 0}; /* shares of the stage */
static const adam_settings ADAM = {.momentum = 0.8, .memory = 0.98, .damping = 0.02};

/* A Gaussian prior around the first weights. It is tighter for those that start at 0, which are
 * many and fine-grained. */
static const double PULL = 0.004, PULL_TO_ZERO = 0.03;

typedef struct {
    adam moments;
    double average[FITTED]; /* of the weights over the last steps of a stage (Polyak averaging) */
    int averaged;
    double start[FITTED];
    bool held[FITTED];
    visit visits[BATCH];
    int *order;
    gsl_rng *rng;
    train_stage stage;
    int epochs_done; /* in all stages */
} trainer;

static double *weight_of(model *fitted, int index)
{
    double *const others[] = {&fitted->likelihood_weight, &fitted->powers.likelihood,
                              &fitted->powers.structure};
    return index >= LIKELIHOOD ? others[index - LIKELIHOOD] : &fitted->weights[index];
}

/* One step up the gradient. `done` is the share of the stage that is finished. */
static void climb(trainer *self, int visits, double rate, double done, model *fitted)
{
    double steps[FITTED];
    for (int w = 0; w < FITTED; w++) {
        const double pull = self->start[w] == 0 ? PULL_TO_ZERO : PULL;
        steps[w] = pull * (self->start[w] - *weight_of(fitted, w));
        for (int k = 0; k < visits; k++)
            steps[w] += self->visits[k].gradient[w];
    }
    adam_step(&self->moments, steps);

    rate *= STAGE_RATES[self->stage] * (1 - 0.85 * done);
    self->averaged += done >= AVERAGED_FROM[self->stage];
    for (int w = 0; w < FITTED; w++) {
        if (self->held[w])
            continue;
        double *weight = weight_of(fitted, w);
        *weight += rate * (w >= LIKELIHOOD ? FACTOR_RATE : 1) * steps[w];
        if (w == LIKELIHOOD)
            *weight = min_real(max_real(*weight, 0.05), 1);
        self->average[w] += (*weight - self->average[w]) / max_int(self->averaged, 1);
    }
}

static bf_status run_epoch(trainer *self, training_set *data, int epoch,
                           const train_options *options, model *fitted, bf_error *err)
{
    double errors[2] = {0};
    gsl_ran_shuffle(self->rng, self->order, (size_t)data->count, sizeof *self->order);
    for (int first = 0; first < data->count; first += BATCH) {
        const int visits = min_int(BATCH, data->count - first);
        const uint64_t before =
            (uint64_t)self->epochs_done * (uint64_t)data->count + (uint64_t)first;
#pragma omp parallel for schedule(dynamic) num_threads(min_int(options->threads, BATCH))
        for (int k = 0; k < visits; k++)
            visit_example(&data->examples[self->order[first + k]], fitted, options, self->stage,
                          epoch, before + (uint64_t)k + 1, &self->visits[k]);
        for (int k = 0; k < visits; k++) {
            if (self->visits[k].err.status != BF_OK) {
                *err = self->visits[k].err;
                return err->status;
            }
            errors[0] += self->visits[k].pair_error / data->count;
            errors[1] += self->visits[k].match_error / data->count;
        }
        const double done = (epoch + (double)first / data->count) / options->epochs[self->stage];
        climb(self, visits, options->rate, done, fitted);
    }
    self->epochs_done++;
    const int *epochs = options->epochs;
    if (options->progress != NULL)
        options->progress(self->epochs_done, epochs[0] + epochs[1] + epochs[2], errors[0],
                          errors[1]);
    return BF_OK;
}

static double rounded(double weight)
{
    return round(weight * 1e3) / 1e3 + 0.0;
}

static void end_stage(trainer *self, model *fitted)
{
    for (int w = 0; w < FITTED && self->moments.steps > 0; w++)
        if (!self->held[w])
            *weight_of(fitted, w) = rounded(self->average[w]);
    adam_restart(&self->moments);
    self->averaged = 0;
}

/* Softening also changes how many pairs form, so the score that every pair gets stays free. */
static void soften_and_hold_structure(trainer *self, double factor, model *fitted)
{
    self->held[LIKELIHOOD] = true;
    for (int k = 0; k < fitted->term_count; k++) {
        const model_term *entry = &fitted->terms[k];
        for (int n = 0; n < entry->weight_count && entry->term->on_structure; n++) {
            const int w = entry->first_weight + n;
            if (!self->held[w])
                fitted->weights[w] = rounded(factor * fitted->weights[w]);
            self->held[w] |= entry->term != &pair_term || !pair_term_is_offset(n);
        }
    }
}

/* If references show one pseudoknot in k, a model that fits them has k times too low odds of one
 * (Elkan and Noto 2008). */
static void allow_for_missing_knots(double odds, model *fitted)
{
    const model_term *loops = model_find_term(fitted, &loop_term);
    if (loops == NULL || odds == 1)
        return;
    double *weight = &fitted->weights[loops->first_weight + loop_term_knot_weight()];
    *weight = rounded(*weight + log(odds));
}

/* Terms without a gradient stay as they are, and so do limits. */
static int choose_held(trainer *self, const model *fitted, const train_options *options)
{
    int free_count = 0;
    for (int w = 0; w < FITTED; w++)
        self->held[w] = w < LIKELIHOOD || options->hold_likelihood;
    for (int k = 0; k < fitted->term_count; k++) {
        const model_term *entry = &fitted->terms[k];
        int w = entry->first_weight;
        for (const term_parameter *parameter = entry->term->parameters; parameter->name;
             parameter++) {
            const bool learned =
                entry->term->gradient != NULL && (parameter->flags & PARAMETER_LIMIT) == 0;
            for (const int end = w + parameter->count; w < end; w++) {
                self->held[w] = !learned || (options->hold_zeros && fitted->weights[w] == 0);
                free_count += !self->held[w];
            }
        }
    }
    return free_count;
}

bf_status train_weights(training_set *data, const train_options *options, model *fitted,
                        bf_error *err)
{
    pool memory = {0};
    trainer *self = POOL_NEW(&memory, trainer, 1);
    int *order = POOL_NEW(&memory, int, data->count);
    gsl_rng *rng = random_create(&memory, options->seed, 0);
    if (self != NULL)
        adam_init(&self->moments, ADAM, FITTED, &memory);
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
    for (int stage = 0; stage < STAGES; stage++) {
        self->stage = (train_stage)stage;
        for (int epoch = 0; epoch < options->epochs[stage] && status == BF_OK; epoch++)
            status = run_epoch(self, data, epoch, options, fitted, err);
        end_stage(self, fitted);
        if (stage == STAGE_SHARPEN)
            soften_and_hold_structure(self, options->epochs[stage] > 0 ? options->soften : 1,
                                      fitted);
    }
    allow_for_missing_knots(options->knot_odds, fitted);
    pool_free(&memory);
    return status;
}
