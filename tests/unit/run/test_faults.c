/* Makes one allocation or write of a job fail. The job must say so, and then resume to the bytes
 * of one that met no fault. The first allocation from each place in the code is tried, and
 * FAULT_TRIALS more calls, evenly spaced. */
#include <errno.h>
#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include <cmocka.h>

#include "faults/failing_heap.h"
#include "io/paths.h"
#include "run/job.h"
#include "run/schedule.h"

typedef enum { FAULT_NONE, FAULT_MEMORY, FAULT_DISK } fault;

static bool disk_is_watched;
static long calls;
static long failing_call;

static bool disk_fails(void)
{
    if (!disk_is_watched || ++calls != failing_call)
        return false;
    errno = ENOSPC;
    return true;
}

int __real_fflush(FILE *stream);
int __wrap_fflush(FILE *stream);
int __wrap_fflush(FILE *stream)
{
    return disk_fails() ? EOF : __real_fflush(stream);
}

/* A kill before the failing call leaves the same files under the result's names. */
int __real_unlink(const char *path);
int __wrap_unlink(const char *path);
int __wrap_unlink(const char *path)
{
    return strstr(path, PRIVATE_FOLDER) == NULL && disk_fails() ? -1 : __real_unlink(path);
}

int __real_rename(const char *from, const char *to);
int __wrap_rename(const char *from, const char *to);
int __wrap_rename(const char *from, const char *to)
{
    return disk_fails() ? -1 : __real_rename(from, to);
}

/* Waiting for the disk would only slow the test. */
int __wrap_fsync(int file);
int __wrap_fsync(int file)
{
    (void)file;
    return disk_fails() ? -1 : 0;
}

typedef struct {
    char top[32]; /* holds before/, work/ and straight/ */
    input source;
    model prior;
    run_plan plan;
    bool force; /* and not resume */
} bench;

static void shell(const bench *self, const char *commands)
{
    char line[512];
    snprintf(line, sizeof line, "cd %s && %s", self->top, commands);
    assert_int_equal(system(line), 0);
}

static bf_status run_job(const bench *self, fault kind, long call, bf_error *err)
{
    const path_text folder = path_join(self->top, "work");
    const job_control control = {.directory = folder.text,
                                 .command = "test",
                                 .threads = 1,
                                 .checkpoint_seconds = 1000,
                                 .resume = !self->force,
                                 .force = self->force};
    job_result result;
    disk_is_watched = kind == FAULT_DISK;
    calls = 0;
    failing_call = call;
    if (kind == FAULT_MEMORY)
        heap_fail_at(call);
    const bf_status status =
        job_sample(&self->source, &self->prior, &self->plan, &control, &result, err);
    if (kind == FAULT_MEMORY)
        calls = heap_calls();
    disk_is_watched = false;
    job_result_free(&result);
    return status;
}

/* Each trial starts from a copy of before/. */
static void try_faults(const bench *self, fault kind, long trials)
{
    const char *asked = getenv("FAULT_TRIALS");
    trials = asked != NULL ? strtol(asked, NULL, 10) : trials;
    bf_error err;
    shell(self, "cp -r before work");
    assert_int_equal(run_job(self, FAULT_NONE, 0, &err), BF_OK);
    /* Counted in a second job, since libraries set themselves up in the first. */
    shell(self, "mv work straight && cp -r before work");
    assert_int_equal(run_job(self, kind, 0, &err), BF_OK);
    shell(self, "rm -r work");
    const long total = calls;
    long tried = 0;
    long noticed = 0;
    for (long call = 1; call <= total; call++) {
        if ((call - 1) % (total / trials + 1) != 0 &&
            !(kind == FAULT_MEMORY && heap_is_new_caller(call)))
            continue;
        tried++;
        shell(self, "cp -r before work");
        if (run_job(self, kind, call, &err) != BF_OK) {
            noticed++;
            if (strstr(err.message, kind == FAULT_MEMORY ? "memory" : strerror(ENOSPC)) == NULL)
                fail_msg("call %ld: %s", call, err.message);
            if (run_job(self, FAULT_NONE, 0, &err) != BF_OK)
                fail_msg("resuming after call %ld: %s", call, err.message);
        }
        shell(self, "diff -rq work straight && rm -r work");
    }
    print_message("%ld of %ld calls failed in turn; %ld ended the job\n", tried, total, noticed);
    assert_true(2 * noticed > tried);
}

static int set_up(void **place)
{
    static bench self;
    self = (bench){.top = "/tmp/braidfold-XXXXXX", .plan = plan_defaults()};
    self.plan.runs = 2;
    self.plan.samples = 3;
    bf_error err;
    assert_int_equal(exports_parse("all", &self.plan.results.files.exports, &err), BF_OK);
    assert_non_null(mkdtemp(self.top));
    assert_int_equal(input_parse(">a\nGGCAAAGCC\n>b\nGCAAAGC\n", "test", NULL, &self.source, &err),
                     BF_OK);
    assert_int_equal(model_load("trained", &self.prior, &err), BF_OK);
    *place = &self;
    return 0;
}

static int tear_down(void **place)
{
    bench *self = *place;
    shell(self, "rm -rf before work straight && rmdir \"$PWD\"");
    input_free(&self->source);
    return 0;
}

static void sample_beforehand(const bench *self)
{
    bf_error err;
    assert_int_equal(run_job(self, FAULT_NONE, 0, &err), BF_OK);
    shell(self, "mv work before");
}

static void a_new_job_out_of_memory(void **place)
{
    shell(*place, "mkdir before");
    try_faults(*place, FAULT_MEMORY, 15);
}

static void a_job_with_placed_reversed_and_unrelated_hits_out_of_memory(void **place)
{
    static const char hits[] = ">a\nAUGGCAGCUUCGGCUGCCUA\n>b\nAUGACAGCUUCGGCUGUCUA\n"
                               ">c\nAUGGCAGCUUACGGCUGCCUA\n>d\nUAGGCAGCCGAAGCUGCCAU\n"
                               ">x\nCACUAACGAUUCAAUCCGAA\n>y\nCACUAACGAUUCAAUCCGAA\n";
    bench *self = *place;
    bf_error err;
    input_free(&self->source);
    assert_int_equal(input_parse(hits, "test", NULL, &self->source, &err), BF_OK);
    self->plan.representatives = 2;
    self->plan.runs = self->plan.samples = 1;
    self->plan.results.files.exports = 0;
    shell(self, "mkdir before");
    try_faults(self, FAULT_MEMORY, 15);
    shell(self,
          "cut -f 3,7,8 straight/sequences.tsv > before/found && grep -q 'reversed.1' "
          "before/found && grep -q 'member.1.no' before/found && grep -q 'outlier.2' before/found");
}

static void a_resumed_job_out_of_memory(void **place)
{
    bench *self = *place;
    sample_beforehand(self);
    self->plan.samples++;
    try_faults(self, FAULT_MEMORY, 15);
}

static void a_new_job_on_a_full_disk(void **place)
{
    shell(*place, "mkdir before");
    try_faults(*place, FAULT_DISK, 10);
}

static void a_full_disk_while_the_files_are_halved(void **place)
{
    bench *self = *place;
    self->plan.runs = self->plan.thin = 1; /* one run never settles */
    self->plan.samples = 0;
    self->plan.max_sweeps = USUAL_KEPT_SAMPLES - 1;
    sample_beforehand(self);
    self->plan.max_sweeps += 3;
    try_faults(self, FAULT_DISK, 25);
    shell(self, "test $(grep -c '^[0-9]' straight/run-1.log) = 502");
}

/* Whether the folder `work` has a file of its result that `other` has not, or has otherwise. */
#define STRAYS_FROM(other)                                                                         \
    "diff -rq -x '.*' -x 'run-*' -x checkpoint work " other " | grep -qv '^Only in " other "'"

static void a_replacement_that_is_cut_short_leaves_no_mixture(void **place)
{
    bench *self = *place;
    bf_error err;
    self->plan.runs = 1;
    self->plan.results.files.exports = EXPORT_CT;
    sample_beforehand(self);
    self->force = true;
    self->plan.seed++;
    self->plan.results.files.exports = EXPORT_FASTA;
    shell(self, "cp -r before work");
    assert_int_equal(run_job(self, FAULT_DISK, 0, &err), BF_OK);
    shell(self, "mv work straight");
    for (long call = 1, total = calls; call <= total; call += 3) {
        shell(self, "cp -r before work");
        run_job(self, FAULT_DISK, call, &err);
        shell(self, "! " STRAYS_FROM("before") " || ! " STRAYS_FROM("straight"));
        shell(self, "test ! -e work/summary.json || diff -rq -x '.*' work before >/dev/null || "
                    "diff -rq -x '.*' work straight");
        assert_int_equal(run_job(self, FAULT_NONE, 0, &err), BF_OK);
        shell(self, "diff -rq work straight && rm -r work");
    }
}

int main(int argc, char **argv)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test_setup_teardown(a_new_job_out_of_memory, set_up, tear_down),
        cmocka_unit_test_setup_teardown(a_job_with_placed_reversed_and_unrelated_hits_out_of_memory,
                                        set_up, tear_down),
        cmocka_unit_test_setup_teardown(a_resumed_job_out_of_memory, set_up, tear_down),
        cmocka_unit_test_setup_teardown(a_new_job_on_a_full_disk, set_up, tear_down),
        cmocka_unit_test_setup_teardown(a_full_disk_while_the_files_are_halved, set_up, tear_down),
        cmocka_unit_test_setup_teardown(a_replacement_that_is_cut_short_leaves_no_mixture, set_up,
                                        tear_down),
    };
    if (argc > 1)
        cmocka_set_test_filter(argv[1]);
    return cmocka_run_group_tests(tests, NULL, NULL);
}
