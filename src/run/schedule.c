#include "run/schedule.h"

#include <math.h>

/* Threads wait for one another at the end of a stretch of sweeps, and a stop is noticed there. A
 * slow sweep has a checkpoint before it instead, so that it can be given up halfway. */
static const double STRETCH_SECONDS = 0.5, SLOW_SWEEP_SECONDS = 1;

/* The time of a sweep is a mean over about so long, since one stretch can be off by half. */
static const double TIMING_SECONDS = 20;

/* The result is refreshed after every other checkpoint, in at most this share of the time. */
static const double REFRESH_SHARE = 0.05;

/* A forecast is rough, so a job gives up only if that is so many times its budget. */
enum { HOPELESS_FACTOR = 2 };

/* For a run that keeps more than the usual samples. */
static const double MOST_KEPT_SAMPLES = 20000, MOST_KEPT_RESIDUES = 3e7;

uint64_t schedule_budget(const setup *job)
{
    return plan_budget(&job->plan, problem_sweep_seconds(&job->problem));
}

static bool stops_by_itself(const sampler *runs)
{
    return runs->setup->plan.samples == 0;
}

/* Counts of sweeps in this file include the tuning, like `done`. */
static uint64_t last_sweep(const sampler *runs)
{
    const run_plan *plan = &runs->setup->plan;
    return TUNING_SWEEPS + (stops_by_itself(runs) ? schedule_budget(runs->setup)
                                                  : (uint64_t)(plan->samples - 1) * runs->thin);
}

static uint64_t check_from(uint64_t sweep)
{
    return TUNING_SWEEPS +
           convergence_next_check(sweep > TUNING_SWEEPS ? sweep - TUNING_SWEEPS : 0);
}

static uint64_t earlier(uint64_t a, uint64_t b)
{
    return a < b ? a : b;
}

static uint64_t next_event(const sampler *runs)
{
    if (!stops_by_itself(runs))
        return last_sweep(runs);
    const uint64_t filling = USUAL_KEPT_SAMPLES * runs->thin;
    const uint64_t sampled = runs->done > TUNING_SWEEPS ? runs->done - TUNING_SWEEPS : 0;
    const uint64_t files_full = TUNING_SWEEPS + (sampled / filling + 1) * filling;
    return earlier(earlier(check_from(runs->done + 1), files_full), last_sweep(runs));
}

/* The agreement of the runs is dear to measure, so it waits for the traces if those are wanted. */
static bf_status diagnose(const sampler *runs, unsigned until, diagnosis *found, bf_error *err)
{
    const setup *job = runs->setup;
    recorded_samples seen = {&job->problem.selection, job->plan.results.burn_in,
                             .threads = runs->threads};
    bf_status status =
        recorded_samples_read_traces(&seen, &runs->directory, &runs->run_count, 1, err);
    if (status == BF_OK)
        status = convergence_judge_traces(&seen, found, err);
    if (status == BF_OK && (until & ~convergence_settled_parts(found)) == 0 &&
        until != UNTIL_TRACES) {
        status = recorded_samples_tally(&seen, TALLY_FOR_CHECKS, err);
        if (status == BF_OK)
            status = convergence_judge_agreement(&seen, found, err);
    }
    recorded_samples_free(&seen);
    return status;
}

/* A budget that the user sets is spent in full. One run never settles, but it has done what it can
 * once its traces pass. */
static bool is_hopeless(const schedule *self, const diagnosis *found)
{
    const setup *job = self->runs->setup;
    return job->plan.max_sweeps == 0 && found->sweeps >= FEWEST_DEFAULT_SWEEPS &&
           (found->unsettled == UNSETTLED_ONE_RUN ||
            self->forecast > HOPELESS_FACTOR * schedule_budget(job));
}

static bool files_are_full(const sampler *runs)
{
    return sampler_samples(runs) > 1 && sampler_samples(runs) % USUAL_KEPT_SAMPLES == 1;
}

/* Once the traces have settled, what the other parts lack is samples, and not sweeps between them:
 * a diffuse structure needs thousands, even if they are independent. */
static bf_status thin_files(sampler *runs, bf_error *err)
{
    const double residues = runs->setup->problem.selection.recorded.residues;
    const double most = fmin(MOST_KEPT_SAMPLES, MOST_KEPT_RESIDUES / residues);
    bf_status status = BF_OK;
    while (status == BF_OK && files_are_full(runs)) {
        if ((double)sampler_samples(runs) < most) {
            diagnosis found = {0};
            status = diagnose(runs, UNTIL_TRACES, &found, err);
            if (status != BF_OK || (convergence_settled_parts(&found) & UNTIL_TRACES) != 0)
                return status;
        }
        status = sampler_halve(runs, err);
    }
    return status;
}

/* A resumed job comes here again with the same files, and so decides the same. */
static bf_status handle_events(schedule *self, bool *finished, bf_error *err)
{
    sampler *runs = self->runs;
    *finished = runs->done >= last_sweep(runs);
    if (!stops_by_itself(runs))
        return BF_OK;
    bf_status status = thin_files(runs, err);
    if (status != BF_OK || *finished || runs->done != check_from(runs->done))
        return status;
    const unsigned until = runs->setup->plan.until;
    diagnosis found = {0};
    status = diagnose(runs, until, &found, err);
    self->forecast = convergence_forecast(&found, until);
    *finished = (until & ~convergence_settled_parts(&found)) == 0 || is_hopeless(self, &found);
    return status;
}

static bf_status save(schedule *self, bf_error *err)
{
    const bf_status status = self->is_saved ? BF_OK : sampler_save(self->runs, err);
    self->is_saved = true;
    return status;
}

static bool is_stopped(const schedule *self)
{
    const atomic_bool *stop = self->progress->control->stop;
    return stop != NULL && *stop;
}

static bool sweeps_are_slow(const schedule *self)
{
    const setup *job = self->runs->setup;
    const double guess = problem_sweep_seconds(&job->problem) * job->plan.runs * job->plan.chains;
    return (self->sweep_seconds > 0 ? self->sweep_seconds : guess) > SLOW_SWEEP_SECONDS;
}

static void time_sweeps(schedule *self, double seconds, uint64_t sweeps)
{
    const double kept = exp(-seconds / TIMING_SECONDS);
    const double earlier_seconds = kept * self->timed_sweeps * self->sweep_seconds;
    self->timed_sweeps = kept * self->timed_sweeps + (double)sweeps;
    self->sweep_seconds = (earlier_seconds + seconds) / self->timed_sweeps;
}

static bf_status advance(schedule *self, bf_error *err)
{
    sampler *runs = self->runs;
    const bool slow = sweeps_are_slow(self);
    bf_status status = slow ? save(self, err) : BF_OK;
    if (status != BF_OK)
        return status;
    const double before = clock_seconds();
    const double seconds =
        fmin(STRETCH_SECONDS, fmin(self->deadline, self->next_checkpoint) - before);
    const double fitting = self->sweep_seconds > 0 ? ceil(seconds / self->sweep_seconds) : 1;
    const uint64_t sweeps = earlier((uint64_t)fmax(fitting, 1), next_event(runs) - runs->done);
    status = sampler_advance(runs, sweeps, slow ? &self->progress->watch : NULL, err);
    self->is_abandoned = slow && is_stopped(self);
    if (self->is_abandoned)
        return status == BF_OK ? sampler_take_back(runs, sweeps, err) : status;
    self->is_saved = false;
    time_sweeps(self, clock_seconds() - before, sweeps);
    return status;
}

static bf_status save_and_refresh(schedule *self, bf_error *err)
{
    const double interval = self->progress->control->checkpoint_seconds;
    const bf_status status = save(self, err);
    const double before = clock_seconds();
    if (status == BF_OK && before >= self->next_refresh && sampler_samples(self->runs) > 0 &&
        !is_stopped(self)) {
        self->refresh(self->context);
        self->next_refresh =
            before + fmax(2 * interval, (clock_seconds() - before) / REFRESH_SHARE);
    }
    self->next_checkpoint = clock_seconds() + interval;
    return status;
}

static void report_progress(const schedule *self)
{
    const sampler *runs = self->runs;
    const bool tuning = runs->done < TUNING_SWEEPS;
    const uint64_t last = last_sweep(runs);
    const uint64_t soonest = check_from(runs->done + 1), hoped = TUNING_SWEEPS + self->forecast;
    const uint64_t end =
        stops_by_itself(runs) ? earlier(hoped > soonest ? hoped : soonest, last) : last;
    const double to_the_end = self->sweep_seconds * ((double)end - (double)runs->done);
    self->progress->now = (job_progress){
        .phase = tuning ? PHASE_TUNING : PHASE_SAMPLING,
        .share = -1,
        .sweeps = tuning ? 0 : runs->done - TUNING_SWEEPS,
        .max_sweeps = last - TUNING_SWEEPS,
        .expected_sweeps = end - TUNING_SWEEPS,
        .expectation = end == last           ? EXPECTED_EXACTLY
                       : self->forecast == 0 ? EXPECTED_AT_LEAST
                                             : EXPECTED_ABOUT,
        .seconds_left = fmax(fmin(to_the_end, self->deadline - clock_seconds()), 0),
    };
    progress_tell(self->progress);
}

bf_status schedule_run(schedule *self, bf_error *err)
{
    const job_control *control = self->progress->control;
    self->deadline =
        control->max_seconds > 0 ? self->progress->began + control->max_seconds : INFINITY;
    self->next_checkpoint = self->next_refresh = clock_seconds() + control->checkpoint_seconds;
    bool finished = false;
    bf_status status = handle_events(self, &finished, err);
    while (status == BF_OK && !finished && clock_seconds() < self->deadline && !is_stopped(self)) {
        status = advance(self, err);
        if (self->is_abandoned)
            break;
        if (status == BF_OK)
            status = handle_events(self, &finished, err);
        if (status == BF_OK && !finished && clock_seconds() >= self->next_checkpoint)
            status = save_and_refresh(self, err);
        report_progress(self);
    }
    self->cut_short = !finished;
    self->out_of_time = !finished && clock_seconds() >= self->deadline;
    return status == BF_OK ? save(self, err) : status;
}
