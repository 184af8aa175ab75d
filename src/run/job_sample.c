/* job_sample. Everything that can be refused is refused before the folder changes. */
#include <inttypes.h>
#include <string.h>

#include "posterior/probing.h"
#include "run/conclusion.h"
#include "run/memory_need.h"
#include "run/schedule.h"
#include "screen/findings.h"
#include "store/earlier_models.h"

typedef struct {
    const input *source;
    const model *prior;
    const run_plan *plan;
    const job_control *control;
    job_result *result;
    setup *setup; /* the result's */
    progress progress;
    bool resuming; /* from `saved` */
    checkpoint saved;
} job;

static bf_status refuse_without_input(const char *directory, bf_error *err)
{
    return error_set(err, BF_ERR_INPUT,
                     "%s has no checkpoint to resume from; name INPUT to start afresh", directory);
}

/* What can be refused without making the folder. */
static bf_status check_request(const job *self, bf_error *err)
{
    const job_control *control = self->control;
    const run_plan *plan = self->plan;
    bf_status status = plan_check(plan, err);
    if (status == BF_OK && self->source != NULL)
        status = plan_check_reference(&plan->results, &self->source->family, err);
    if (status != BF_OK || (control->resume && folder_has(control->directory, CHECKPOINT_FILE)))
        return status;
    if (self->source == NULL || self->prior == NULL)
        return refuse_without_input(control->directory, err);
    problem task;
    status = problem_of_input(self->source, self->prior, plan->fixed, &task, err);
    const int chains = plan->chains != 0 ? plan->chains : self->prior->chains;
    return status == BF_OK ? memory_check(&task, plan->runs, chains, control->threads, err)
                           : status;
}

/* Decides between going on and starting afresh. */
static bf_status inspect_folder(job *self, bf_error *err)
{
    const job_control *control = self->control;
    self->resuming = control->resume && folder_has(control->directory, CHECKPOINT_FILE);
    if (self->resuming)
        return checkpoint_read(control->directory, &self->saved, err);
    if (self->source == NULL || self->prior == NULL)
        return refuse_without_input(control->directory, err);
    if (control->force || !folder_holds_result(control->directory))
        return BF_OK;
    if (!control->resume)
        return error_set(
            err, BF_ERR_INPUT,
            "%s already holds a result; go on with --resume, replace it with --force, or "
            "choose another folder",
            control->directory);
    if (folder_has(control->directory, OPTIONS_FILE) &&
        !folder_has(control->directory, SUMMARY_FILE))
        return BF_OK;
    return error_set(err, BF_ERR_INPUT,
                     "%s holds a result but no checkpoint to resume from; replace it with --force",
                     control->directory);
}

/* Knowledge file 1 holds SHAPE data as pseudo-energies, so a job that has those goes on with them.
 */
static bf_status adopt_stored_energies(const setup *stored, setup *wanted, bf_error *err)
{
    bool has_energies = false;
    for (int s = 0; s < stored->problem.knowledge->count; s++)
        has_energies |= stored->problem.knowledge->sequences[s].shape_energy != NULL;
    if (!has_energies)
        return BF_OK;
    problem *task = &wanted->problem;
    knowledge *converted = &wanted->stored.knowledge;
    bf_status status = knowledge_copy(converted, task->knowledge, task->family, err);
    if (status == BF_OK)
        status = probing_interpret(&wanted->model, task->family, converted, err);
    for (int s = 0; s < converted->count; s++)
        memset(converted->sequences[s].profiles, 0, sizeof converted->sequences[s].profiles);
    task->knowledge = converted;
    return status;
}

/* Leaves the setup of a resumed job: the folder's, with the new length and summary options. */
static bf_status recall_setup(const job *self, bf_error *err)
{
    const char *directory = self->control->directory;
    setup stored;
    setup *wanted = self->setup;
    const char *changed = NULL;
    bf_status status = setup_read(directory, &stored, err);
    bool keeps_model = self->prior == NULL;
    if (status == BF_OK && !keeps_model)
        status = model_succeeds(self->prior, &stored.model, &keeps_model, err);
    const model *prior = keeps_model ? &stored.model : self->prior;
    if (status == BF_OK && self->source != NULL) {
        status =
            setup_of_input(self->source, prior, self->plan, self->control->command, wanted, err);
        if (status == BF_OK)
            status = adopt_stored_energies(&stored, wanted, err);
    } else if (status == BF_OK) {
        status = setup_read(directory, wanted, err);
        wanted->model = *prior;
        wanted->plan = *self->plan;
        wanted->plan.chains = self->plan->chains != 0 ? self->plan->chains : prior->chains;
    }
    if (status == BF_OK)
        status = setup_difference(&stored, wanted, PART_ALL, &changed, err);
    if (status == BF_OK && changed == NULL)
        changed = plan_difference(&stored.plan, &wanted->plan);
    if (status == BF_OK && changed != NULL)
        status = error_set(err, BF_ERR_INPUT,
                           "cannot resume %s with a change of %s; give what it began with, or "
                           "start again with --force",
                           directory, changed);
    /* The job goes on with the screening that it began with. */
    screening_free(&wanted->problem.screening);
    wanted->problem.screening = stored.problem.screening;
    stored.problem.screening = (screening){0};
    setup_free(&stored);
    return status;
}

static bf_status prepare(job *self, bf_error *err)
{
    const job_control *control = self->control;
    problem *task = &self->setup->problem;
    const run_plan *plan = &self->setup->plan;
    bf_status status = inspect_folder(self, err);
    if (status == BF_OK && self->resuming)
        status = recall_setup(self, err);
    else if (status == BF_OK)
        status = setup_of_input(self->source, self->prior, self->plan, control->command,
                                self->setup, err);
    if (status == BF_OK)
        status = plan_check_reference(&plan->results, task->family, err);
    if (status == BF_OK && self->resuming)
        status = memory_check(task, plan->runs, plan->chains, control->threads, err);
    if (status != BF_OK)
        return status;

    progress_enter(&self->progress, PHASE_SCREENING);
    task->watch = &self->progress.watch;
    status = problem_screen(task, control->threads, err);
    if (status == BF_OK && !self->resuming)
        findings_warn(&task->screening, task->family, problem_applies_screening(task),
                      control->warnings);
    progress_enter(&self->progress, PHASE_PREPARING);
    if (status == BF_OK && !self->resuming)
        status = problem_precompute(task, control->threads, err);
    if (status == BF_OK)
        status = problem_prepare(task, control->threads, err);
    task->watch = NULL;
    return status;
}

static bf_status open_folder(const job *self, sampler *runs, bf_error *err)
{
    const char *directory = self->control->directory;
    const uint64_t wanted = (uint64_t)self->setup->plan.samples;
    if (wanted != 0 && wanted < sampler_samples(runs))
        return error_set(err, BF_ERR_INPUT,
                         "%s already has %" PRIu64 " samples of each run; --samples cannot be less",
                         directory, sampler_samples(runs));
    bf_status status = self->resuming ? BF_OK : folder_clear(directory, err);
    if (status == BF_OK)
        status = setup_write(directory, self->setup, err);
    return status == BF_OK ? sampler_open(runs, err) : status;
}

static sources own_folder(const job *self)
{
    return (sources){1, &self->control->directory, &self->plan->runs, &self->plan->seed,
                     .own = true};
}

/* A failure here is no reason to end the job; if it lasts, the final result will report it. */
static void write_result_so_far(void *context)
{
    const job *self = context;
    sources own = own_folder(self);
    own.still_running = true;
    job_control silent = *self->control;
    silent.warnings = NULL;
    bf_error ignored;
    conclude(&own, &silent, self->result, &ignored);
    job_result_clear(self->result);
}

static bf_status sample(job *self, double *sweep_seconds, bf_error *err)
{
    const job_control *control = self->control;
    sampler runs;
    schedule timing = {&runs, &self->progress, write_result_so_far, .context = self};
    progress_enter(&self->progress, PHASE_STARTING);
    self->setup->problem.watch = &self->progress.watch;
    bf_status status = sampler_init(&runs, control->directory, self->setup, control->threads,
                                    self->resuming ? &self->saved : NULL, err);
    self->setup->problem.watch = NULL;
    checkpoint_free(&self->saved);
    if (status == BF_OK) {
        progress_enter(&self->progress, PHASE_TUNING);
        status = open_folder(self, &runs, err);
    }
    if (status == BF_OK)
        status = schedule_run(&timing, err);
    self->result->cut_short = timing.cut_short;
    *sweep_seconds = timing.sweep_seconds;
    if (status == BF_OK)
        status = sampler_close(&runs, err);
    if (status == BF_OK && sampler_samples(&runs) == 0)
        status = error_set(err, BF_ERR_IO,
                           "stopped before the first sample, so there is no result yet; %s has a "
                           "checkpoint: go on with --resume",
                           control->directory);
    sampler_free(&runs);
    return status;
}

bf_status job_sample(const input *source, const model *prior, const run_plan *plan,
                     const job_control *control, job_result *out, bf_error *err)
{
    *out = (job_result){0};
    job self = {source, prior, plan, control, out, .setup = &out->setup};
    progress_init(&self.progress, control);
    double sweep_seconds = 0;
    int lock = -1;
    bf_status status = check_request(&self, err);
    if (status == BF_OK)
        status = folder_lock(control->directory, control->warnings, &lock, err);
    if (status == BF_OK)
        status = prepare(&self, err);
    if (status == BF_OK)
        status = sample(&self, &sweep_seconds, err);
    if (status == BF_OK) {
        progress_enter(&self.progress, PHASE_SUMMARISING);
        const sources own = own_folder(&self);
        status = conclude(&own, control, out, err);
        out->seconds_needed = sweep_seconds * (double)out->sweeps_lacking;
    }
    checkpoint_free(&self.saved);
    folder_unlock(lock);
    return status;
}
