#include "support/format_checks.h"

#include "io/text.h"
#include "run/sampler.h"

static const char FAMILY[] =
    ">a\nAGGCGCUUCGGCGCCAU\n>b\nAGACGCUUCGGCGUCAAU\n>c\nGGUGCGAAAGCACCAU\n>d\nAGGCACUACGGUGCCU\n";

typedef struct {
    atomic_bool stop;
    int ticks, last;
} countdown;

static void count_down(void *context, double share)
{
    (void)share;
    countdown *self = context;
    self->stop = ++self->ticks >= self->last;
}

static void ignore_tick(void *context, double share)
{
    (void)context, (void)share;
}

static char *states_in(const char *directory)
{
    char *text = NULL;
    bf_error err;
    assert_ok(text_read(sample_file_path(directory, 0, STATES_FILE).text, &text, &err), &err);
    return text;
}

/* Goes on for some sweeps from the folder's checkpoint, or from the start for null. */
static void run(const char *directory, const setup *job, const checkpoint *saved, uint64_t sweeps,
                const work_watch *watch)
{
    bf_error err;
    sampler runs;
    assert_ok(sampler_init(&runs, directory, job, 1, (run_origin){.saved = saved}, &err), &err);
    assert_ok(sampler_open(&runs, &err), &err);
    assert_ok(sampler_advance(&runs, sweeps, watch, &err), &err);
    const bool stopped = watch != NULL && *watch->stop;
    assert_ok(stopped ? sampler_take_back(&runs, sweeps, &err) : sampler_save(&runs, &err), &err);
    sampler_free(&runs);
}

static void sweeps_that_are_given_up_leave_no_trace(void **unused)
{
    (void)unused;
    char top[] = "/tmp/braidfold-XXXXXX";
    assert_non_null(mkdtemp(top));
    bf_error err;
    input source;
    model prior;
    setup job = {0};
    run_plan plan = plan_defaults();
    plan.runs = plan.thin = 1;
    assert_ok(input_read(memory_file(FAMILY), NULL, &source, &err), &err);
    assert_ok(model_load(DEFAULT_MODEL, &prior, &err), &err);
    assert_ok(setup_of_input(&source, &prior, &plan, "", &job, &err), &err);
    assert_ok(problem_screen(&job.problem, 1, &err), &err);
    assert_ok(problem_prepare(&job.problem, 1, &err), &err);

    run(top, &job, NULL, TUNING_SWEEPS + 22, NULL);
    char *straight = states_in(top);
    run(top, &job, NULL, TUNING_SWEEPS + 2, NULL);
    char *at_checkpoint = states_in(top);
    checkpoint saved;
    assert_ok(checkpoint_read(top, &saved, &err), &err);

    /* Some sweeps end and write their samples; each later one asks once and does nothing. */
    countdown halfway = {.last = 150};
    run(top, &job, &saved, 20, &(work_watch){&halfway.stop, count_down, &halfway});
    char *taken_back = states_in(top);
    assert_in_range(halfway.ticks, halfway.last, halfway.last + 2 * 20);
    assert_string_equal(taken_back, at_checkpoint);

    atomic_bool never = false;
    run(top, &job, &saved, 20, &(work_watch){&never, ignore_tick, NULL});
    char *resumed = states_in(top);
    assert_string_equal(resumed, straight);

    free(straight), free(at_checkpoint), free(taken_back), free(resumed);
    checkpoint_free(&saved);
    setup_free(&job);
    input_free(&source);
    assert_ok(paths_remove_tree(top, &err), &err);
}

static void the_precomputation_heeds_its_watch(void **unused)
{
    (void)unused;
    bf_error err;
    input source;
    model prior;
    problem task;
    countdown soon = {.last = 9};
    assert_ok(input_read(memory_file(FAMILY), NULL, &source, &err), &err);
    assert_ok(model_load(DEFAULT_MODEL, &prior, &err), &err);
    assert_ok(problem_of_input(&source, &prior, 0, DEFAULT_REPRESENTATIVES, &task, &err), &err);
    task.watch = &(work_watch){&soon.stop, count_down, &soon};
    assert_int_equal(problem_prepare(&task, 1, &err), BF_ERR_IO);
    assert_non_null(strstr(err.message, "stopped"));
    problem_free(&task);
    input_free(&source);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(sweeps_that_are_given_up_leave_no_trace),
        cmocka_unit_test(the_precomputation_heeds_its_watch),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
