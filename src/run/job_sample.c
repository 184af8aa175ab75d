/* job_sample. Everything that can be refused is refused before the folder changes. */
#include <inttypes.h>

#include "core/numbers.h"
#include "run/conclusion.h"
#include "run/memory_need.h"
#include "run/schedule.h"
#include "screen/findings.h"

/* In nt; the RNA of the small ribosomal subunit is shorter. */
enum { LONGEST_USUAL = 2500 };

/* A job restarts if it is to be resumed, but was sampled under an earlier model. */
typedef enum { START_AFRESH, START_RESUMED, START_RESTARTED } job_start;

typedef struct {
    const input *source;
    const model *prior;
    const run_plan *plan;
    const job_control *control;
    job_result *result;
    setup *setup; /* the result's */
    progress progress;
    job_start start;
    checkpoint saved;    /* unless it starts afresh */
    last_states earlier; /* if it restarts */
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
    if (self->source->family.count > 1 && self->source->family.longest > LONGEST_USUAL)
        warn(control->warnings,
             "sequences of up to %d nt are sampled as one structure, which is slow and hides local "
             "ones; for genomes and other long RNAs, 'braidfold scan' is the command",
             self->source->family.longest);
    problem task;
    status =
        problem_of_input(self->source, self->prior, plan->fixed, plan->representatives, &task, err);
    const int chains = plan->chains != 0 ? plan->chains : self->prior->chains;
    return status == BF_OK ? memory_check(&task, plan->runs, chains, control->threads, err)
                           : status;
}

/* Locks the folder, and decides between going on and starting afresh. */
static bf_status inspect_folder(job *self, int *lock, bf_error *err)
{
    const job_control *control = self->control;
    const destination folder = job_destination(control);
    const bool resumes = control->resume && folder_has(control->directory, CHECKPOINT_FILE);
    unsigned held = 0;
    const bf_status status =
        folder_open(&folder, resumes ? FILES_RUNS | FILES_SUMMARY : FILES_ALL, lock, &held, err);
    if (status != BF_OK)
        return status;
    /* Another job may have begun here before the lock was ours. */
    if (control->resume && folder_has(control->directory, CHECKPOINT_FILE)) {
        self->start = START_RESUMED;
        return checkpoint_read(control->directory, &self->saved, err);
    }
    if (self->source == NULL || self->prior == NULL)
        return refuse_without_input(control->directory, err);
    if (control->force || held == 0)
        return BF_OK;
    if (!control->resume)
        return error_set(
            err, BF_ERR_INPUT,
            "%s already holds a result; go on with --resume, replace it with --force, or "
            "choose another folder",
            control->directory);
    /* A job was killed as it put its first files in place. */
    if ((held & FILES_SUMMARY) == 0)
        return BF_OK;
    return error_set(err, BF_ERR_INPUT,
                     "%s holds a result but no checkpoint to resume from; replace it with --force",
                     control->directory);
}

/* The setup that is asked for, where what is left out is the folder's. */
static bf_status make_wanted(const job *self, const setup *stored, bf_error *err)
{
    setup *wanted = self->setup;
    model prior = self->prior != NULL ? *self->prior : stored->model;
    bf_status status = self->prior == NULL && stored->built_in
                           ? model_load(stored->model.name, &prior, err)
                           : BF_OK;
    if (status != BF_OK)
        return status;
    if (self->source != NULL)
        return setup_of_input(self->source, &prior, self->plan, self->control->command, wanted,
                              err);
    status = setup_read(self->control->directory, wanted, err);
    screening_free(&wanted->problem.screening);
    wanted->model = prior;
    wanted->plan = *self->plan;
    wanted->problem.representatives = self->plan->representatives;
    wanted->plan.chains = self->plan->chains != 0 ? self->plan->chains : prior.chains;
    return status;
}

/* Leaves the setup of a job that goes on: the folder's, with the new length and summary options. */
static bf_status recall_setup(job *self, bf_error *err)
{
    const char *directory = self->control->directory;
    setup stored;
    problem *task = &self->setup->problem;
    const char *changed = NULL;
    bool restarts = self->start == START_RESTARTED;
    bf_status status = setup_read(directory, &stored, err);
    if (status == BF_OK && !restarts)
        status = restart_is_due(&stored, &restarts, err);
    if (status == BF_OK)
        status = make_wanted(self, &stored, err);
    if (status == BF_OK && restarts)
        changed = restart_difference(&stored, self->setup);
    else if (status == BF_OK)
        status = setup_difference(&stored, self->setup, PART_ALL, &changed, err);
    if (status == BF_OK && changed == NULL)
        changed = plan_difference(&stored.plan, &self->setup->plan);
    if (status == BF_OK && changed != NULL)
        status = error_set(err, BF_ERR_INPUT,
                           "cannot resume %s with a change of %s; give what it began with, or "
                           "start again with --force",
                           directory, changed);
    if (status == BF_OK && restarts) {
        self->start = START_RESTARTED;
        status = last_states_take(directory, &stored, &self->saved, &self->earlier, err);
        task->given_columns = max_int(task->given_columns, self->earlier.columns);
    } else if (status == BF_OK) {
        task->given_columns = stored.problem.given_columns; /* the room that it began with */
    }
    if (status == BF_OK && (!restarts || self->earlier.are_of_core)) {
        task->screening = stored.problem.screening;
        stored.problem.screening = (screening){0};
    }
    setup_free(&stored);
    return status;
}

static bf_status prepare(job *self, bf_error *err)
{
    const job_control *control = self->control;
    problem *task = &self->setup->problem;
    const run_plan *plan = &self->setup->plan;
    bf_status status = self->start == START_AFRESH
                           ? setup_of_input(self->source, self->prior, self->plan, control->command,
                                            self->setup, err)
                           : recall_setup(self, err);
    if (status == BF_OK)
        status = plan_check_reference(&plan->results, task->family, err);
    if (status == BF_OK && self->start != START_AFRESH)
        status = memory_check(task, plan->runs, plan->chains, control->threads, err);
    if (status != BF_OK)
        return status;

    progress_enter(&self->progress, PHASE_SCREENING);
    task->watch = &self->progress.watch;
    /* A restart that names no input finds its fixed alignment in the last states. */
    const state *named = task->given;
    task->given = named != NULL ? named : self->earlier.of_run;
    status = problem_screen(task, control->threads, err);
    task->given = named;
    if (status == BF_OK && self->start != START_RESUMED)
        findings_warn(&task->screening, task->family, control->warnings);
    progress_enter(&self->progress, PHASE_PREPARING);
    if (status == BF_OK && self->start != START_RESUMED)
        status = problem_precompute(task, control->threads, err);
    if (status == BF_OK)
        status = problem_prepare(task, control->threads, err);
    task->watch = NULL;
    return status;
}

/* Only a prepared problem can score the samples, so this may have to prepare another. */
static bf_status restart_if_scores_differ(job *self, bf_error *err)
{
    bool differ = false;
    const bf_status status = restart_scores_differ(self->control->directory, &self->setup->problem,
                                                   &self->saved, &differ, err);
    if (status != BF_OK || !differ)
        return status;
    self->start = START_RESTARTED;
    setup_free(self->setup);
    return prepare(self, err);
}

static bf_status write_setup(const job *self, const sampler *runs, bf_error *err)
{
    const destination folder = job_destination(self->control);
    const uint64_t wanted = (uint64_t)self->setup->plan.samples;
    if (wanted != 0 && wanted < sampler_samples(runs))
        return error_set(err, BF_ERR_INPUT,
                         "%s already has %" PRIu64 " samples of each run; --samples cannot be less",
                         folder.directory, sampler_samples(runs));
    path_text draft;
    bf_status status = folder_draft(folder.directory, &draft, err);
    if (status == BF_OK)
        status = setup_write(draft.text, self->setup, err);
    if (status == BF_OK && self->start == START_RESUMED)
        return folder_update(folder.directory, OPTIONS_FILE, err);
    if (status == BF_OK)
        status = sampler_write_start(runs, draft.text, err);
    const char *reason = self->start == START_RESTARTED
                             ? "was sampled under an earlier model, so its runs start again from "
                               "their last states, under today's"
                             : NULL;
    return status == BF_OK ? folder_replace(&folder, FILES_ALL, reason, err) : status;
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
    const run_origin origin = {self->start == START_RESUMED ? &self->saved : NULL,
                               self->start == START_RESTARTED ? &self->earlier : NULL};
    bf_status status =
        sampler_init(&runs, control->directory, self->setup, control->threads, origin, err);
    self->setup->problem.watch = NULL;
    checkpoint_free(&self->saved);
    if (status == BF_OK) {
        progress_enter(&self->progress, PHASE_TUNING);
        status = write_setup(self, &runs, err);
    }
    if (status == BF_OK)
        status = sampler_open(&runs, err);
    if (status == BF_OK)
        status = schedule_run(&timing, err);
    self->result->cut_short = timing.cut_short;
    self->result->out_of_time = timing.out_of_time;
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
        status = inspect_folder(&self, &lock, err);
    if (status == BF_OK)
        status = prepare(&self, err);
    if (status == BF_OK && self.start == START_RESUMED)
        status = restart_if_scores_differ(&self, err);
    if (status == BF_OK)
        status = sample(&self, &sweep_seconds, err);
    if (status == BF_OK) {
        progress_enter(&self.progress, PHASE_SUMMARISING);
        const sources own = own_folder(&self);
        status = conclude(&own, control, out, err);
        out->seconds_needed = sweep_seconds * (double)out->sweeps_lacking;
    }
    checkpoint_free(&self.saved);
    last_states_free(&self.earlier);
    folder_close(control->directory, lock);
    return status;
}
