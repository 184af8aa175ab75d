/* A host has set a locale with a decimal comma, which threads have unless they choose another. */
#include "support/format_checks.h"

#include <locale.h>
#include <omp.h>

#include "core/parallel.h"
#include "io/number_block.h"
#include "posterior/model.h"

enum { THREADS = 2 };

static int set_comma(void **unused)
{
    (void)unused;
    return setlocale(LC_ALL, "tr_TR.UTF-8") == NULL; /* `make test-locale` provides it */
}

static int set_point(void **unused)
{
    (void)unused;
    return setlocale(LC_ALL, "C") == NULL;
}

static void tables_keep_their_decimal_points(void **unused)
{
    (void)unused;
    double values[2];
    assert_true(number_block_read("\n@block\t\nrow\t0.5\t-1.25\n", "block", values, 2));
    assert_true(values[0] == 0.5 && values[1] == -1.25);
}

static void a_prior_file_is_read_and_written_back(void **unused)
{
    (void)unused;
    static model first, again;
    bf_error err;
    assert_ok(model_load("trained", &first, &err), &err);
    output *out = capture_begin();
    model_write(out, &first);
    const char *text = capture_end(out);
    assert_int_equal(set_point(NULL), 0);
    assert_ok(model_parse(text, "written", &again, &err), &err);
    assert_memory_equal(first.weights, again.weights, sizeof first.weights);
}

/* Waits for the other threads, so that each takes one piece. */
static bf_status word_a_message(void *context, int index, bf_error *err)
{
    (void)err;
    static _Atomic int arrived;
    for (arrived++; arrived < omp_get_num_threads();)
        continue;
    error_set((bf_error *)context + index, BF_ERR_INPUT, "%g", 0.5);
    return BF_OK;
}

static void workers_have_the_locale_of_their_caller(void **unused)
{
    (void)unused;
    bf_error err, messages[THREADS];
    const locale_t neutral = newlocale(LC_ALL_MASK, "C", (locale_t)0);
    uselocale(neutral);
    assert_ok(parallel_each(THREADS, THREADS, word_a_message, messages, &err), &err);
    uselocale(LC_GLOBAL_LOCALE);
    freelocale(neutral);
    for (int k = 0; k < THREADS; k++)
        assert_string_equal(messages[k].message, "0.5");

    /* The host may use the same threads. */
    bool restored = true;
#pragma omp parallel num_threads(THREADS) reduction(&& : restored)
    restored = uselocale((locale_t)0) == LC_GLOBAL_LOCALE;
    assert_true(restored);
}

#define COMMA_TEST(test) cmocka_unit_test_setup_teardown(test, set_comma, set_point)

int main(void)
{
    const struct CMUnitTest tests[] = {
        COMMA_TEST(tables_keep_their_decimal_points),
        COMMA_TEST(a_prior_file_is_read_and_written_back),
        COMMA_TEST(workers_have_the_locale_of_their_caller),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
