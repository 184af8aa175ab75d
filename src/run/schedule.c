#include "run/schedule.h"

#include <math.h>
#include <time.h>

/* Threads wait for one another at the end of a stretch, and only then is a signal noticed. */
static const double STRETCH_SECONDS = 0.5;

/* Time decides only how the sweeps are grouped and when a job is saved or cut short. */
typedef struct {
    double deadline;
    double next_checkpoint;
    double sweep_seconds; /* of all runs together; 0 until measured */
} timing;

double clock_seconds(void)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

void schedule_announce(const job_control *control, job_phase phase)
{
    if (control->progress != NULL)
        control->progress(control->context, &(job_progress){.phase = phase, .seconds_left = -1});
}

static bool stops_by_itself(const sampler *runs)
{
    return runs->setup->plan.samples == 0;
}

/* Counts of sweeps in this file include the tuning, like `done`. */
static uint64_t last_sweep(const sampler *runs)
{
    const run_plan *plan = &runs->setup->plan;
    return TUNING_SWEEPS + (stops_by_itself(runs)
                                ? plan_budget(plan, problem_size(&runs->setup->problem))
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
    const uint64_t files_full = TUNING_SWEEPS + MAX_KEPT_SAMPLES * runs->thin;
    return earlier(earlier(check_from(runs->done + 1), files_full), last_sweep(runs));
}

static bf_status check(const sampler *runs, bool *settled, bf_error *err)
{
    const setup *job = runs->setup;
    recorded_samples seen = {&job->problem.reduction, job->plan.results.burn_in,
                             .threads = runs->threads};
    diagnosis found = {0};
    bf_status status =
        recorded_samples_read_traces(&seen, &runs->directory, &runs->run_count, 1, err);
    if (status == BF_OK)
        status = convergence_judge_traces(&seen, &found, err);
    if (status == BF_OK && found.unsettled == 0)
        status = recorded_samples_tally(&seen, TALLY_FOR_CHECKS, err);
    if (status == BF_OK && found.unsettled == 0)
        status = convergence_judge_agreement(&seen, &found, err);
    *settled = found.unsettled == 0;
    recorded_samples_free(&seen);
    return status;
}

/* A resumed job comes here again with the same files, and so decides the same. */
static bf_status handle_events(sampler *runs, bool *finished, bf_error *err)
{
    bf_status status = BF_OK;
    bool settled = false;
    if (stops_by_itself(runs)) {
        while (status == BF_OK && sampler_samples(runs) > MAX_KEPT_SAMPLES)
            status = sampler_halve(runs, err);
        if (status == BF_OK && runs->done == check_from(runs->done))
            status = check(runs, &settled, err);
    }
    *finished = settled || runs->done >= last_sweep(runs);
    return status;
}

static bf_status advance(sampler *runs, timing *times, bf_error *err)
{
    const double before = clock_seconds();
    const double seconds =
        fmin(STRETCH_SECONDS, fmin(times->deadline, times->next_checkpoint) - before);
    const double fitting = times->sweep_seconds > 0 ? ceil(seconds / times->sweep_seconds) : 1;
    const uint64_t sweeps = earlier((uint64_t)fmax(fitting, 1), next_event(runs) - runs->done);
    const bf_status status = sampler_advance(runs, sweeps, err);
    times->sweep_seconds = (clock_seconds() - before) / (double)sweeps;
    return status;
}

static void report_progress(const sampler *runs, const job_control *control, const timing *times)
{
    if (control->progress == NULL)
        return;
    const bool tuning = runs->done < TUNING_SWEEPS;
    const double to_the_end = times->sweep_seconds * (double)(last_sweep(runs) - runs->done);
    const job_progress now = {
        .phase = tuning ? PHASE_TUNING : PHASE_SAMPLING,
        .sweeps = tuning ? 0 : runs->done - TUNING_SWEEPS,
        .max_sweeps = last_sweep(runs) - TUNING_SWEEPS,
        .may_settle = stops_by_itself(runs),
        .seconds_left = fmax(fmin(to_the_end, times->deadline - clock_seconds()), 0),
    };
    control->progress(control->context, &now);
}

bf_status schedule_run(sampler *runs, const job_control *control, double began, bool *cut_short,
                       bf_error *err)
{
    timing times = {
        .deadline = control->max_seconds > 0 ? began + control->max_seconds : INFINITY,
        .next_checkpoint = clock_seconds() + control->checkpoint_seconds,
    };
    bool finished = false;
    bf_status status = handle_events(runs, &finished, err);
    while (status == BF_OK && !finished && clock_seconds() < times.deadline &&
           (control->stop == NULL || !*control->stop)) {
        status = advance(runs, &times, err);
        if (status == BF_OK)
            status = handle_events(runs, &finished, err);
        if (status == BF_OK && !finished && clock_seconds() >= times.next_checkpoint) {
            status = sampler_save(runs, err);
            times.next_checkpoint = clock_seconds() + control->checkpoint_seconds;
        }
        report_progress(runs, control, &times);
    }
    *cut_short = !finished;
    return status == BF_OK ? sampler_save(runs, err) : status;
}
