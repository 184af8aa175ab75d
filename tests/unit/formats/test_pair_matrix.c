#include "support/format_checks.h"

#include <math.h>

#include "formats/pair_matrix.h"

static void every_layout_gives_the_same_pairs(void **unused)
{
    (void)unused;
    static const char *const texts[] = {
        "0 0 0.25 1\n0 0 0 0\n0.25 0 0 0\n1 0 0 0\n",
        "# note\n0;0;0,25;1\n\nNA;0;0;0\nNA;NA;0;0\n7;7;7;7\n\n",
        "0 0 0.25 1\n0 0 0\n0 0\n0\n",
        "0 0.25 1\n0 0\n0\n\n",
        "4\ni\tj\t-log10(Probability)\n1\t4\t0\n1\t3\t0.602059991328\n",
        "sep=,\n0,0,0.25,1\n0,0,0,0\n0,0,0,0\n0,0,0,0\n",
        ("%!PS-Adobe-3.0\n% i j sqrt(p) ubox\n/ubox {\n/sequence { (\\\nGA\\\nCC\\\n) } def\n"
         "0.0 1.0 hsb 1 4 1.0 ubox\n1 3 0.5 ubox\n2 4 0.95 lbox\n"),
    };
    for (int k = 0; k < COUNT_OF(texts); k++) {
        pair_matrix matrix;
        bf_error err;
        assert_ok(pair_matrix_read(memory_file(texts[k]), &matrix, &err), &err);
        assert_int_equal(matrix.doubt != NULL, k == 2 || k == 3);
        assert_int_equal(matrix.count, 2);
        assert_true(fabs(matrix.entries[0].probability - 0.25) < 1e-9);
        matrix.entries[0].probability = 0.25;
        output *out = capture_begin();
        pair_matrix_write(out, &matrix);
        assert_string_equal(capture_end(out), "0 0 0.25 1.0\n0 0 0 0\n0 0 0 0\n0 0 0 0\n");
        pair_matrix_free(&matrix);
    }
}

static void bad_matrices_are_refused(void **unused)
{
    (void)unused;
    static const text_case cases[] = {
        {"", "no probabilities"},
        {"a b\n0 0\n", ":1: 'a' is not a number"},
        {"0 2\n0 0\n", ":1: the pair (1, 2) has 2"},
        {"0 nan\n0 0\n", "not a probability"},
        {"0 0 0\n0 0 0\n0 0\n", ":3: the row has 2 numbers, not 3"},
        {"0 0 0\n0 0 0\n", "only 2 rows"},
        {"0 0\n0 0\n0 0\n", ":3: more rows"},
        {"4\n-log10\n1 5 0\n", ":3: (1, 5) is not a pair"},
        {"4\n-log10\n1 4\n", ":3: a row needs"},
        {"4\n-log10\n1 4 0\n4 1 0\n", "given twice"},
        {"12001\n-log10\n", "limit of 12000"},
        {"%!PS\n1 x 0.5 ubox\n", ":2: a ubox line"},
    };
    for (int k = 0; k < COUNT_OF(cases); k++) {
        pair_matrix matrix;
        bf_error err;
        assert_refused(pair_matrix_read(memory_file(cases[k].text), &matrix, &err), &err,
                       cases[k].expected);
        assert_null(matrix.entries);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_layout_gives_the_same_pairs),
        cmocka_unit_test(bad_matrices_are_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
