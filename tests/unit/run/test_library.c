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

#include "braidfold.h"
#include "io/paths.h"
#include "io/text.h"
#include "support/memory_file.h"

#define HAIRPINS ">a\nGGGCGCAAGCCUAUGCGCCC\n>b\nggccgcgaaactatgcggcc\n>c\nGGACGCAAGUCAUGCGUCC\n"

typedef struct {
    char folder[32];
    bf_family *family;
    bf_options options;
    bf_result *result;
    bf_error err;
} scene;

static int set_up(void **shelf)
{
    scene *self = *shelf = test_calloc(1, sizeof *self);
    strcpy(self->folder, "/tmp/braidfold-library-XXXXXX");
    assert_non_null(mkdtemp(self->folder));
    self->options = bf_default_options();
    self->options.runs = 2;
    self->options.samples = 12;
    return (int)bf_family_read(memory_file(HAIRPINS), NULL, &self->family, &self->err);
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
    bf_family_free(self->family);
    const int failed = nftw(self->folder, remove_entry, 8, FTW_DEPTH | FTW_PHYS);
    test_free(self);
    return failed;
}

static bf_status sample(scene *self, const bf_listener *listener)
{
    bf_result_free(self->result);
    return bf_sample(self->family, self->folder, &self->options, listener, &self->result,
                     &self->err);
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
    assert_int_equal(bf_family_count(self->family), 3);
    assert_string_equal(bf_family_name(self->family, 2), "c");
    assert_string_equal(bf_family_sequence(self->family, 1), "GGCCGCGAAACUAUGCGGCC");
    assert_null(bf_family_name(self->family, 3));
    assert_null(bf_family_sequence(self->family, -1));

    int warnings = 0;
    const bf_listener listener = {.warning = count_warning, .context = &warnings};
    bf_family *other = NULL;
    const char *ragged = memory_file(">a\nGG-AAACC\n>b\nGGAAACCCUU\n");
    assert_int_equal(bf_family_read(ragged, &listener, &other, &self->err), BF_OK);
    assert_int_equal(warnings, 1);
    bf_family_free(other);
    assert_int_equal(bf_family_read(memory_file(">a\nGGAAACC\n"), NULL, &other, &self->err),
                     BF_ERR_INPUT);
    assert_null(other);
}

static void summaries_are_those_of_the_folder(void **shelf)
{
    scene *self = *shelf;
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
    assert_int_equal(sample(self, NULL), BF_OK);
    assert_int_equal(sample(self, NULL), BF_ERR_INPUT);
    assert_non_null(strstr(self->err.message, "already holds a result"));
    assert_null(self->result);

    self->options.force = true;
    assert_int_equal(sample(self, NULL), BF_OK);
    self->options.runs = 0;
    assert_int_equal(sample(self, NULL), BF_ERR_USAGE);
    self->options.runs = 2;
    self->options.threads = -1;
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
    self->options.samples = 1000000;
    const bf_listener listener = {.progress = stop_once_sampling, .context = &stopped_at};
    assert_int_equal(sample(self, &listener), BF_OK);
    assert_true(stopped_at > 0);
    assert_file_holds(self, "summary.json", "\"interrupted\": true");

    self->options.samples = (int)stopped_at + 2;
    self->options.resume = true;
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
    assert_int_equal(sample(self, NULL), BF_OK);
    assert_int_equal(text_read(path_join(self->folder, "report.html").text, &plain, &self->err),
                     BF_OK);

    assert_non_null(setlocale(LC_ALL, "tr_TR.UTF-8")); /* `make test-library` provides it */
    int calls = 0;
    self->options.force = true;
    const bf_status sampled =
        sample(self, &(bf_listener){.progress = check_decimal_comma, .context = &calls});
    bf_family *other = NULL;
    const char *capitals = memory_file("#NEXUS\nBEGIN DATA; MATRIX\na AC\nb AG\n;\n");
    const bf_status read = bf_family_read(capitals, NULL, &other, &self->err);
    bf_family_free(other);
    const char point_afterwards = localeconv()->decimal_point[0];
    setlocale(LC_ALL, "C");

    assert_int_equal(sampled, BF_OK);
    assert_int_equal(read, BF_OK);
    assert_true(calls > 0);
    assert_int_equal(point_afterwards, ',');
    assert_file_holds(self, "report.html", plain);
    free(plain);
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
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
