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
        output *out;
        assert_int_equal(output_collect(&text, &out, &err), BF_OK);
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
        {"format_version=\"2\"", "format_version=\"3\"", "f:2: format version 3 needs a newer"},
        {"format_version=\"2\"", "format_version=\"1\"", "<data> is unknown"},
        {"screening=\"yes\"", "screening=\"1\"", "must be yes or no"},
        {"<data version=\"3\"", "<data version=\"4\"", "from 1 to 3"},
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
        cmocka_unit_test(a_missing_file_lists_the_models),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
