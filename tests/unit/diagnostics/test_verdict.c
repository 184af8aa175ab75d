#include "support/format_checks.h"

#include "diagnostics/verdict.h"

static char name[] = "a";

static char *text_of(diagnosis found)
{
    sequence both[] = {{.name = name}, {.name = "other"}};
    char *text = NULL;
    bf_error err;
    found.runs = 4;
    found.sweeps = 100;
    assert_ok(verdict_text(&found, &(family){.count = COUNT_OF(both), .sequences = both},
                           (verdict_outlook){0}, &text, &err),
              &err);
    return text;
}

static void assert_says(diagnosis found, const char *words, bool said)
{
    char *text = text_of(found);
    const bool has = strstr(text, words) != NULL;
    free(text);
    assert_true(has == said);
}

static void a_figure_never_reads_as_its_limit(void **unused)
{
    (void)unused;
    diagnosis found = {UNSETTLED_STRUCTURE, .repeat_pairs = 0.0603};
    assert_says(found, "about 6.03% of the pair probabilities (the limit is 6%)", true);
    found.repeat_pairs = 0.084;
    assert_says(found, "about 8% of", true);
    found = (diagnosis){UNSETTLED_TREE, .agreement.mean_split_spread = 0.0502};
    assert_says(found, "by 0.0502 on average", true);
}

static void only_a_real_dispute_is_named(void **unused)
{
    (void)unused;
    diagnosis found = {UNSETTLED_STRUCTURE, .repeat_pairs = 0.08,
                       .agreement.helix = {.j = 20, .length = 3, .low = 0.28, .high = 0.32}};
    assert_says(found, "The helix", false);
    found.agreement.helix.high = 0.9;
    assert_says(found, "The helix 1-3 with 19-21 of a has probability 0.28 in one run", true);
}

static void the_headline_names_what_has_settled(void **unused)
{
    (void)unused;
    assert_says((diagnosis){.unsettled = UNSETTLED_TREE | UNSETTLED_TRACES},
                "agree on the structure and the alignment. Treat only the tree and the traces as",
                true);
    assert_says((diagnosis){.unsettled = UNSETTLED_TRACES},
                "the structure, the alignment and the tree. Treat only the traces", true);
    assert_says((diagnosis){.unsettled = UNSETTLED_TOO_SHORT}, "Treat the result as a draft", true);
}

static void the_forecast_follows_the_worst_part_that_is_wanted(void **unused)
{
    (void)unused;
    const diagnosis found = {UNSETTLED_STRUCTURE | UNSETTLED_TRACES, .sweeps = 100, .min_ess = 6.25,
                             .repeat_pairs = 2 * MAX_REPEAT_DIFFERENCE};
    assert_int_equal(convergence_forecast(&found, UNTIL_ALL), 1600);
    assert_int_equal(convergence_forecast(&found, UNTIL_STRUCTURE), 400);
}

static void stuck_runs_lengthen_the_forecast(void **unused)
{
    static const double samples[] = {NAN, 400, 8, 4}, sweeps[] = {400, 410, 800, 1200};
    (void)unused;
    for (int k = 0; k < 4; k++) {
        const diagnosis found = {UNSETTLED_STRUCTURE, .runs = 4, .sweeps = 100,
                                 .min_ess = samples[k], .repeat_pairs = 2 * MAX_REPEAT_DIFFERENCE};
        assert_int_equal(convergence_forecast(&found, UNTIL_STRUCTURE), sweeps[k]);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_figure_never_reads_as_its_limit),
        cmocka_unit_test(only_a_real_dispute_is_named),
        cmocka_unit_test(the_headline_names_what_has_settled),
        cmocka_unit_test(the_forecast_follows_the_worst_part_that_is_wanted),
        cmocka_unit_test(stuck_runs_lengthen_the_forecast),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
