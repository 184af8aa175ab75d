/* Families, and sampling them with a bf_options. */
#include <stdlib.h>

#include "io/warning_log.h"
#include "library/call.h"
#include "library/result.h"

const char *bf_version(void)
{
    return BF_VERSION;
}

bf_status bf_family_read(const char *path, const bf_listener *listener, bf_family **out,
                         bf_error *err)
{
    *out = malloc(sizeof **out);
    if (*out == NULL)
        return error_memory(err);
    call self;
    warning_log log = {.next = &self.warnings};
    const warning_sink warnings = warning_log_sink(&log);
    input *source = &(*out)->source;
    *source = (input){0};
    bf_status status = call_begin(&self, listener, err);
    if (status == BF_OK)
        status = input_read(path, &(input_options){.warnings = &warnings}, source, err);
    status = warning_log_finish(&log, status, &source->warnings, err);
    call_end(&self);
    if (status != BF_OK) {
        bf_family_free(*out);
        *out = NULL;
    }
    return status;
}

void bf_family_free(bf_family *self)
{
    if (self != NULL)
        input_free(&self->source);
    free(self);
}

int bf_family_count(const bf_family *self)
{
    return self->source.family.count;
}

const char *bf_family_name(const bf_family *self, int index)
{
    const family *sequences = &self->source.family;
    return has_sequence(sequences, index) ? sequences->sequences[index].name : NULL;
}

const char *bf_family_sequence(const bf_family *self, int index)
{
    const family *sequences = &self->source.family;
    return has_sequence(sequences, index) ? sequences->sequences[index].letters : NULL;
}

bf_options bf_default_options(void)
{
    const run_plan plan = plan_defaults();
    return (bf_options){.model = DEFAULT_MODEL,
                        .seed = plan.seed,
                        .runs = plan.runs,
                        .samples = plan.samples,
                        .max_sweeps = plan.max_sweeps,
                        .gap_factor = plan.results.summary.gap_factor};
}

static bf_status run_job(const input *source, const char *directory, const bf_options *options,
                         call *self, job_result *out, bf_error *err)
{
    if (options->threads < 0)
        return error_set(err, BF_ERR_USAGE, "the number of threads cannot be negative");
    run_plan plan = plan_defaults();
    plan.seed = options->seed;
    plan.runs = options->runs;
    plan.samples = options->samples;
    plan.max_sweeps = options->max_sweeps;
    plan.results.summary.gap_factor = options->gap_factor;

    job_control control = {
        .directory = directory,
        .command = "bf_sample() of libbraidfold",
        .threads = options->threads,
        .checkpoint_seconds = DEFAULT_CHECKPOINT_SECONDS,
        .resume = options->resume,
        .force = options->force,
    };
    call_attach(self, &control);
    model prior;
    const bf_status status =
        model_load(options->model != NULL ? options->model : DEFAULT_MODEL, &prior, err);
    return status == BF_OK ? job_sample(source, &prior, &plan, &control, out, err) : status;
}

bf_status bf_sample(const bf_family *sequences, const char *directory, const bf_options *options,
                    const bf_listener *listener, bf_result **out, bf_error *err)
{
    *out = calloc(1, sizeof **out);
    if (*out == NULL)
        return error_memory(err);
    const bf_options chosen = options != NULL ? *options : bf_default_options();
    call self;
    bf_status status = call_begin(&self, listener, err);
    if (status == BF_OK)
        status = run_job(&sequences->source, directory, &chosen, &self, &(*out)->sampled, err);
    if (status == BF_OK)
        status = result_take_sampled(*out, directory, err);
    call_end(&self);
    return result_hand_over(status, out);
}
