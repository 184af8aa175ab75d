#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include <cmocka.h>

#include "core/embedded.h"
#include "core/numbers.h"
#include "posterior/model.h"

static void written_models_read_back_to_the_same_bits(void **unused)
{
    (void)unused;
    static const char *const names[] = {"simulfold", "trained"};
    for (int k = 0; k < COUNT_OF(names); k++) {
        model first;
        model second;
        bf_error err;
        char *text = NULL;
        assert_int_equal(model_load(names[k], &first, &err), BF_OK);
        first.weights[0] = 0.1 + 0.2;
        strcpy(first.name, "<a&b>");
        output *out = output_collect(&text);
        model_write(out, &first);
        assert_int_equal(output_close(out, &err), BF_OK);
        assert_int_equal(model_parse(text, "copy", &second, &err), BF_OK);
        assert_string_equal(second.name, "<a&b>");
        memcpy(first.name, second.name, sizeof first.name);
        assert_memory_equal(&first, &second, sizeof first);
        assert_int_equal(model_needs_precomputed(&second), k);
        free(text);
    }
}

static int count_words(const char *text)
{
    int count = 0;
    for (; *text != '\0'; text += strspn(text, " \n"), count++)
        text += strcspn(text, " \n");
    return count;
}

static void every_weight_has_a_label(void **unused)
{
    (void)unused;
    model trained;
    bf_error err;
    assert_int_equal(model_load("trained", &trained, &err), BF_OK);
    for (int k = 0; k < trained.term_count; k++)
        for (const term_parameter *each = trained.terms[k].term->parameters; each->name; each++)
            assert_int_equal(each->labels != NULL ? count_words(each->labels) : 1, each->count);
}

static void faults_name_their_cause(void **unused)
{
    (void)unused;
    static const struct {
        const char *old, *new, *message;
    } cases[] = {
        {"format_version=\"3\"", "format_version=\"4\"", "f:2: format version 4 needs a newer"},
        {"screening=\"yes\"", "screening=\"1\"", "must be yes or no"},
        {"<tree ", "<data/><tree ", "<data> is unknown or repeated"},
        {" shape=\"", " shape=\"0\" old=\"", "shape of <tree> must be"},
        {"<prior ", "<!DOCTYPE prior [<!ENTITY a \"b\">]><prior ", "no DOCTYPE"},
        {"</prior>", "", "not a prior file"},
        {"rates=\"", "rates=\"2\" old=\"", "must be 1 or 4"},
        {"chains=\"", "chains=\"1.5\" old=\"", "whole number"},
        {"mean_edge_length=\"", "mean_edge_length=\"0,5\" old=\"", "must be 1 number from"},
        {"mean_edge_length=\"", "mean_edge_length=\"nan\" old=\"", "must be 1 number from"},
        {"mean_edge_length=", "old=", "lacks the attribute mean_edge_length"},
        {"<tree ", "<bush ", "<bush> is unknown"},
        {"<tree mean_edge_length=\"0.15\" shape=\"1\"/>", "",
         "needs <likelihood>, <tree> and <sampler>"},
        {"\"knots\"", "\"nots\"", "no term named nots"},
        {"\"knots\"", "\"pairs\"", "listed twice"},
        {"\"uncrossed\"", "\"crossed\"", "lacks <weight name=\"uncrossed\">"},
        {"\"ends\" value=\"", "\"ends\" value=\"1 ", "must be 6 numbers"},
        {"</term>", "<weight name=\"more\" value=\"1\"/></term>", "unknown or repeated weight"},
        {"<move ", "<step ", "<move> elements"},
    };
    const char *good = embedded_text("priors/trained.xml");
    for (int k = 0; k < COUNT_OF(cases); k++) {
        const char *at = strstr(good, cases[k].old);
        assert_non_null(at);
        char *text = NULL;
        assert_true(asprintf(&text, "%.*s%s%s", (int)(at - good), good, cases[k].new,
                             at + strlen(cases[k].old)) > 0);
        model parsed;
        bf_error err;
        assert_int_equal(model_parse(text, "f", &parsed, &err), BF_ERR_INPUT);
        if (strstr(err.message, cases[k].message) == NULL)
            fail_msg("\"%s\" lacks \"%s\"", err.message, cases[k].message);
        free(text);
    }
}

static void count_warning(void *count, const char *message)
{
    assert_non_null(strstr(message, "scores will differ"));
    ++*(int *)count;
}

/* The weights of `links` begin with the vector `base`, in which `gap_open` is the sixth. */
static void earlier_formats_are_upgraded_with_a_warning(void **unused)
{
    (void)unused;
    static const struct {
        const char *path;
        bool screens;
        double gap_open, next_weight, column;
    } files[] = {
        {"tests/data/trained-v1-crowded.xml", false, -2.969, -0.048, -0.745},
        {"tests/data/trained-v2.xml", true, -2.577, -0.1, -0.837},
    };
    enum { GAP_OPEN = 5, COLUMN = 36 };
    int warnings = 0;
    const warning_sink sink = {count_warning, &warnings};
    model read;
    bf_error err;
    for (int k = 0; k < COUNT_OF(files); k++) {
        assert_int_equal(model_open(files[k].path, &sink, &read, &err), BF_OK);
        assert_int_equal(warnings, k + 1);
        assert_int_equal(read.screens_input, files[k].screens);
        const double *links =
            read.weights + model_find_term(&read, term_named("links"))->first_weight;
        assert_true(links[GAP_OPEN] == files[k].gap_open);
        assert_true(links[GAP_OPEN + 1] == files[k].next_weight);
        assert_true(links[COLUMN] == files[k].column);
    }
    warnings = 0;
    assert_int_equal(model_open("tests/data/simulfold-v1.xml", &sink, &read, &err), BF_OK);
    assert_int_equal(warnings, 1);
    assert_int_equal(model_open("simulfold", &sink, &read, &err), BF_OK);
    assert_int_equal(model_open("trained", &sink, &read, &err), BF_OK);
    assert_int_equal(model_open("models/training-start.xml", &sink, &read, &err), BF_OK);
    assert_int_equal(warnings, 1);
}

static void a_missing_file_lists_the_models(void **unused)
{
    (void)unused;
    model parsed;
    bf_error err;
    assert_int_equal(model_load("traned", &parsed, &err), BF_ERR_INPUT);
    assert_non_null(strstr(err.message, "trained, simulfold or a prior file"));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(written_models_read_back_to_the_same_bits),
        cmocka_unit_test(every_weight_has_a_label),
        cmocka_unit_test(faults_name_their_cause),
        cmocka_unit_test(earlier_formats_are_upgraded_with_a_warning),
        cmocka_unit_test(a_missing_file_lists_the_models),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
