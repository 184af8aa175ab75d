/* The public interface gives what it writes to the folder. */
#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>
#include <ftw.h>
#include <locale.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

#include "braidfold.h"
#include "core/numbers.h"
#include "faults/failing_heap.h"
#include "io/paths.h"
#include "io/text.h"
#include "support/memory_file.h"

#define HAIRPINS ">a\nGGGCGCAAGCCUAUGCGCCC\n>b\nggccgcgaaactatgcggcc\n>c\nGGACGCAAGUCAUGCGUCC\n"

typedef struct {
    char folder[32];
    bf_job *job; /* of the sequences in HAIRPINS, from memory */
    bf_result *result;
    bf_error err;
} scene;

static const char *const names[] = {"a", "b", "c"};
static const char *const letters[] = {"GGGCGCAAGCCUAUGCGCCC", "ggccgcgaaa\nctatgcggcc",
                                      "GGACGCAAGUCAUGCGUCC"};

static int set_up(void **shelf)
{
    scene *self = *shelf = test_calloc(1, sizeof *self);
    strcpy(self->folder, "/tmp/braidfold-library-XXXXXX");
    assert_non_null(mkdtemp(self->folder));
    assert_int_equal(bf_job_create(&self->job, &self->err), BF_OK);
    assert_int_equal(bf_job_set_sequences(self->job, 3, names, letters, &self->err), BF_OK);
    return 0;
}

static int remove_entry(const char *path, const struct stat *status, int kind, struct FTW *walk)
{
    (void)status, (void)kind, (void)walk;
    return remove(path);
}

static int tear_down(void **shelf)
{
    scene *self = *shelf;
    bf_result_free(self->result);
    bf_job_free(self->job);
    const int failed = nftw(self->folder, remove_entry, 8, FTW_DEPTH | FTW_PHYS);
    test_free(self);
    return failed;
}

static void add_option(scene *self, const char *name, const char *value)
{
    assert_int_equal(bf_job_add_option(self->job, name, value, &self->err), BF_OK);
}

/* Replaces the job. */
static void plan_job(scene *self, const char *samples)
{
    bf_job_free(self->job);
    assert_int_equal(bf_job_create(&self->job, &self->err), BF_OK);
    assert_int_equal(bf_job_set_sequences(self->job, 3, names, letters, &self->err), BF_OK);
    add_option(self, "output", self->folder);
    add_option(self, "runs", "2");
    add_option(self, "samples", samples);
}

static bf_status align(scene *self)
{
    bf_result_free(self->result);
    return bf_job_align(self->job, NULL, &self->result, &self->err);
}

static bf_status sample(scene *self, const bf_listener *listener)
{
    bf_result_free(self->result);
    return bf_job_sample(self->job, listener, &self->result, &self->err);
}

static void assert_file_holds(scene *self, const char *name, const char *part)
{
    char *text = NULL;
    assert_int_equal(text_read(path_join(self->folder, "%s", name).text, &text, &self->err), BF_OK);
    assert_true(strlen(part) > 0);
    assert_non_null(strstr(text, part));
    free(text);
}

static void count_warning(void *count, const char *message)
{
    assert_true(strlen(message) > 0);
    ++*(int *)count;
}

static void reading_reports_warnings_and_errors(void **shelf)
{
    scene *self = *shelf;
    assert_string_equal(bf_version(), BF_VERSION);
    assert_int_equal(align(self), BF_OK);
    const bf_family *read = bf_result_family(self->result);
    assert_int_equal(bf_family_count(read), 3);
    assert_string_equal(bf_family_name(read, 2), "c");
    assert_string_equal(bf_family_sequence(read, 1), "GGCCGCGAAACUAUGCGGCC");
    assert_null(bf_family_name(read, 3));
    assert_null(bf_family_sequence(read, -1));

    int warnings = 0;
    const bf_listener listener = {.warning = count_warning, .context = &warnings};
    const char *ragged = memory_file(">a\nGG-AAACC\n>b\nGGAAACCCUU\n");
    assert_int_equal(bf_job_set_file(self->job, ragged, &self->err), BF_OK);
    bf_result_free(self->result);
    assert_int_equal(bf_job_align(self->job, &listener, &self->result, &self->err), BF_OK);
    assert_true(warnings > 0);
    assert_non_null(bf_result_warning(self->result, warnings - 1));
    assert_int_equal(bf_job_set_file(self->job, memory_file(">a\nGGA!ACC\n"), &self->err), BF_OK);
    assert_int_equal(align(self), BF_ERR_INPUT);
    assert_null(self->result);
}

static void summaries_are_those_of_the_folder(void **shelf)
{
    scene *self = *shelf;
    plan_job(self, "12");
    assert_int_equal(sample(self, NULL), BF_OK);
    const bf_result *result = self->result;
    assert_false(bf_result_converged(result));
    assert_file_holds(self, "summary.json", "\"converged\": false");
    assert_non_null(strstr(bf_result_verdict(result), "settled"));
    assert_file_holds(self, "consensus.nwk", bf_result_tree(result));
    for (int s = 0; s < 3; s++) {
        assert_file_holds(self, "consensus.sto", bf_result_row(result, s));
        assert_file_holds(self, "structures.dbn", bf_result_structure(result, s));
        assert_int_equal(strlen(bf_result_row(result, s)), strlen(bf_result_consensus(result)));
    }
    assert_null(bf_result_row(result, 3));
    assert_null(bf_result_structure(result, -1));

    assert_true(bf_result_pair_probability(result, 0, 2, 17) > 0.5);
    assert_true(bf_result_pair_probability(result, 0, 17, 2) > 0.5);
    assert_true(bf_result_pair_probability(result, 0, -1, 500) == 0);
    assert_true(bf_result_pair_probability(result, 3, 2, 17) == 0);
}

static void refusals_leave_no_result(void **shelf)
{
    scene *self = *shelf;
    plan_job(self, "12");
    assert_int_equal(sample(self, NULL), BF_OK);
    assert_int_equal(sample(self, NULL), BF_ERR_INPUT);
    assert_non_null(strstr(self->err.message, "already holds a result"));
    assert_null(self->result);

    add_option(self, "force", NULL);
    assert_int_equal(sample(self, NULL), BF_OK);
    add_option(self, "threads", "-1");
    assert_int_equal(sample(self, NULL), BF_ERR_USAGE);
}

static bool stop_once_sampling(void *stopped_at, uint64_t sweeps, uint64_t max_sweeps)
{
    assert_true(sweeps <= max_sweeps);
    *(uint64_t *)stopped_at = sweeps;
    return sweeps == 0;
}

static void a_listener_stops_a_job_that_then_resumes(void **shelf)
{
    scene *self = *shelf;
    uint64_t stopped_at = 0;
    plan_job(self, "1000000");
    const bf_listener listener = {.progress = stop_once_sampling, .context = &stopped_at};
    assert_int_equal(sample(self, &listener), BF_OK);
    assert_true(stopped_at > 0);
    assert_file_holds(self, "summary.json", "\"interrupted\": true");

    char samples[16];
    snprintf(samples, sizeof samples, "%d", (int)stopped_at + 2);
    plan_job(self, samples);
    add_option(self, "resume", NULL);
    assert_int_equal(sample(self, NULL), BF_OK);
    assert_file_holds(self, "summary.json", "\"interrupted\": false");
}

static bool check_decimal_comma(void *calls, uint64_t sweeps, uint64_t max_sweeps)
{
    (void)sweeps, (void)max_sweeps;
    assert_string_equal(localeconv()->decimal_point, ",");
    return ++*(int *)calls > 0;
}

static void the_callers_locale_changes_nothing(void **shelf)
{
    scene *self = *shelf;
    char *plain = NULL;
    plan_job(self, "12");
    assert_int_equal(sample(self, NULL), BF_OK);
    assert_int_equal(text_read(path_join(self->folder, "report.html").text, &plain, &self->err),
                     BF_OK);

    assert_non_null(setlocale(LC_ALL, "tr_TR.UTF-8")); /* `make test-library` provides it */
    int calls = 0;
    add_option(self, "force", NULL);
    const bf_status sampled =
        sample(self, &(bf_listener){.progress = check_decimal_comma, .context = &calls});
    const char *capitals = memory_file("#NEXUS\nBEGIN DATA; MATRIX\na AC\nb AG\n;\n");
    bf_job *other = NULL;
    assert_int_equal(bf_job_create(&other, &self->err), BF_OK);
    assert_int_equal(bf_job_set_file(other, capitals, &self->err), BF_OK);
    bf_result_free(self->result);
    const bf_status read = bf_job_align(other, NULL, &self->result, &self->err);
    bf_job_free(other);
    const char point_afterwards = localeconv()->decimal_point[0];
    setlocale(LC_ALL, "C");

    assert_int_equal(sampled, BF_OK);
    assert_int_equal(read, BF_OK);
    assert_true(calls > 0);
    assert_int_equal(point_afterwards, ',');
    assert_file_holds(self, "report.html", plain);
    free(plain);
}

static void a_result_outlives_its_job(void **shelf)
{
    scene *self = *shelf;
    plan_job(self, "12");
    add_option(self, "export", "fasta");
    int warnings = 0;
    bf_result *result = NULL;
    assert_int_equal(bf_job_sample(self->job,
                                   &(bf_listener){.warning = count_warning, .context = &warnings},
                                   &result, &self->err),
                     BF_OK);
    bf_job_free(self->job);
    self->job = NULL;

    assert_string_equal(bf_family_name(bf_result_family(result), 2), "c");
    assert_file_holds(self, "export/alignment.fa", bf_result_row(result, 1));
    assert_file_holds(self, "consensus.sto", bf_result_stockholm(result));
    assert_file_holds(self, "full.dbn", bf_result_full_structure(result, 2));
    assert_file_holds(self, "figures/consensus.svg", bf_result_diagram(result));
    assert_file_holds(self, "helices.tsv", bf_result_helix(result, 0)->name);
    assert_file_holds(self, "summary.json", bf_result_evidence(result)->text);
    assert_file_holds(self, "summary.json",
                      "sample sequences --runs=2 --samples=12 --export=fasta");
    assert_true(warnings > 0);
    assert_non_null(strstr(bf_result_warning(result, warnings - 1), "not converged"));
    assert_null(bf_result_warning(result, warnings));
    assert_string_equal(bf_result_part(result, 3)->name, "traces");
    assert_false(bf_result_part(result, 3)->settled);

    int count = 0;
    const bf_pair *pairs = bf_result_pairs(result, 1, &count);
    assert_true(count > 0);
    for (const bf_pair *pair = pairs; pair < pairs + count; pair++)
        assert_true(pair->probability == bf_result_pair_probability(result, 1, pair->i, pair->j));
    assert_null(bf_result_full_pairs(result, 3, &count));
    assert_int_equal(count, 0);
    assert_null(bf_result_role(result, -1));
    assert_null(bf_result_helix(result, -1));
    assert_null(bf_result_part(result, 4));
    bf_result_free(result);
}

static void aligning_gives_no_results_of_sampling(void **shelf)
{
    scene *self = *shelf;
    assert_int_equal(align(self), BF_OK);
    const bf_result *result = self->result;
    assert_non_null(strstr(bf_result_stockholm(result), bf_result_row(result, 2)));
    assert_non_null(strstr(bf_result_consensus(result), "(((("));
    assert_string_equal(bf_result_role(result, 0)->name, "member");
    int count = 1;
    assert_null(bf_result_pairs(result, 0, &count));
    assert_int_equal(count, 0);
    assert_true(bf_result_pair_probability(result, 0, 2, 17) == 0);
    assert_false(bf_result_converged(result));
    assert_null(bf_result_verdict(result));
    assert_null(bf_result_part(result, 0));
    assert_null(bf_result_evidence(result));
    assert_null(bf_result_helix(result, 0));
    assert_null(bf_result_full_structure(result, 0));
    assert_null(bf_result_tree(result));
    assert_null(bf_result_diagram(result));
}

static void bad_sequences_are_refused_by_number(void **shelf)
{
    static const struct {
        const char *name, *letters, *message;
    } cases[] = {
        {"b", "GG>c\nAC", "sequences:2: '>' at position 3 of 'b' is not a nucleotide"},
        {"b", "", "sequences:2: the sequence 'b' is empty"},
        {" ", "GGAC", "sequences:2: the sequence has no name"},
        {"caf\xe9", "GGAC", "sequences:2: the name has a control character, or is not UTF-8"},
        {"b", "GG\aAC", "sequences:2: the sequence has a control character"},
    };
    scene *self = *shelf;
    for (int k = 0; k < COUNT_OF(cases); k++) {
        assert_int_equal(bf_job_set_sequences(self->job, 2, (const char *[]){"a", cases[k].name},
                                              (const char *[]){"GGAC", cases[k].letters},
                                              &self->err),
                         BF_OK);
        assert_int_equal(align(self), BF_ERR_INPUT);
        assert_memory_equal(self->err.message, cases[k].message, strlen(cases[k].message));
        assert_null(self->result);
    }
    assert_int_equal(bf_job_set_sequences(self->job, 0, NULL, NULL, &self->err), BF_ERR_INPUT);
    assert_int_equal(bf_job_set_file(self->job, memory_file(HAIRPINS), &self->err), BF_OK);
    assert_int_equal(align(self), BF_OK);
}

static void bad_options_are_refused_as_by_the_program(void **shelf)
{
    static const struct {
        const char *name, *value, *message;
    } cases[] = {
        {"gap-facter", "1", "did you mean --gap-factor?"},
        {"gap-factor", "much", "needs a number"},
        {"gap-factor", NULL, "needs a value"},
        {"drop-outliers", "yes", "takes no value"},
        {"help", NULL, "unknown option"},
        {"samples", "5", "unknown option"},
        {"--seed", "1", "no option's name"},
    };
    scene *self = *shelf;
    for (int k = 0; k < COUNT_OF(cases); k++) {
        bf_job_free(self->job);
        assert_int_equal(bf_job_create(&self->job, &self->err), BF_OK);
        assert_int_equal(bf_job_set_file(self->job, "family.fa", &self->err), BF_OK);
        const bf_status added =
            bf_job_add_option(self->job, cases[k].name, cases[k].value, &self->err);
        assert_int_equal(added == BF_OK ? align(self) : added, BF_ERR_USAGE);
        assert_non_null(strstr(self->err.message, cases[k].message));
    }
}

static void a_forked_child_runs_threads_too(void **shelf)
{
    scene *self = *shelf;
    add_option(self, "threads", "2");
    assert_int_equal(align(self), BF_OK);
    const pid_t child = fork();
    if (child == 0) {
        alarm(300); /* ends a child that hangs */
        _exit((int)align(self));
    }
    int ending = -1;
    assert_int_equal(waitpid(child, &ending, 0), child);
    assert_int_equal(ending, 0);
}

static bf_status align_afresh(bf_error *err)
{
    bf_job *job = NULL;
    bf_result *result = NULL;
    bf_status status = bf_job_create(&job, err);
    if (status == BF_OK)
        status = bf_job_set_sequences(job, 2, names, letters, err);
    if (status == BF_OK)
        status = bf_job_add_option(job, "threads", "1", err);
    if (status == BF_OK)
        status = bf_job_align(job, NULL, &result, err);
    bf_result_free(result);
    bf_job_free(job);
    return status;
}

/* The job between them is tried in test_faults. */
static void the_first_and_last_allocations_may_fail(void **shelf)
{
    enum { AT_EACH_END = 24 };
    scene *self = *shelf;
    assert_int_equal(align_afresh(&self->err), BF_OK);
    heap_fail_at(0);
    assert_int_equal(align_afresh(&self->err), BF_OK);
    const long total = heap_calls();
    int noticed = 0;
    for (long k = 0; k < 2 * AT_EACH_END; k++) {
        heap_fail_at(k < AT_EACH_END ? k + 1 : total - (k - AT_EACH_END));
        const bf_status status = align_afresh(&self->err);
        heap_calls();
        assert_true(status == BF_OK || strstr(self->err.message, "memory") != NULL);
        noticed += status != BF_OK;
    }
    assert_true(noticed > AT_EACH_END);
}

#define SCENE_TEST(test) cmocka_unit_test_setup_teardown(test, set_up, tear_down)

int main(void)
{
    const struct CMUnitTest tests[] = {
        SCENE_TEST(reading_reports_warnings_and_errors),
        SCENE_TEST(summaries_are_those_of_the_folder),
        SCENE_TEST(refusals_leave_no_result),
        SCENE_TEST(a_listener_stops_a_job_that_then_resumes),
        SCENE_TEST(the_callers_locale_changes_nothing),
        SCENE_TEST(a_result_outlives_its_job),
        SCENE_TEST(aligning_gives_no_results_of_sampling),
        SCENE_TEST(bad_sequences_are_refused_by_number),
        SCENE_TEST(bad_options_are_refused_as_by_the_program),
        SCENE_TEST(a_forked_child_runs_threads_too),
        SCENE_TEST(the_first_and_last_allocations_may_fail),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
