/* The simulfold model's priors against values worked out from their definitions. */
#include <math.h>
#include <setjmp.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

#include <cmocka.h>

#include "core/numbers.h"
#include "posterior/terms/entropy_term.h"
#include "support/tiny_problem.h"

/* Sets the paper's weights, with no least charge for a loop. */
static void load(tiny_problem *problem, const tiny_input *input, const char *pairs)
{
    tiny_problem_init(problem, "simulfold", input);
    model *weights = &problem->model;
    tiny_set_weight(weights, "entropy", "loop_factor", -1.75);
    tiny_set_weight(weights, "entropy", "min_stretch", 1);
    tiny_set_weight(weights, "entropy", "facing_gap", -1);
    tiny_set_weight(weights, "column_gaps", "open", -6);
    tiny_set_weight(weights, "column_gaps", "open_beside", -4);
    tiny_set_weight(weights, "column_gaps", "close", -6);
    tiny_set_weight(weights, "column_gaps", "any", -3);
    target_weigh(problem->target);
    if (pairs != NULL)
        tiny_set_pairs(&problem->state.structure, pairs);
}

static state_scores score(const tiny_problem *problem)
{
    state_scores scores;
    bf_error err;
    assert_int_equal(target_score(problem->target, &problem->state, &scores, &err), BF_OK);
    return scores;
}

static double structure_prior(tiny_input input, const char *pairs, double min_stretch)
{
    char row[64] = {0};
    memset(row, 'A', strlen(pairs));
    input.rows[0] = input.rows[1] = row;
    tiny_problem problem;
    load(&problem, &input, pairs);
    tiny_set_weight(&problem.model, "entropy", "min_stretch", min_stretch);
    target_weigh(problem.target);
    const double prior = score(&problem).structure_prior;
    tiny_problem_free(&problem);
    return prior;
}

static void loops_and_knotted_stretches_are_charged(void **unused)
{
    static const struct {
        const char *pairs;
        double min_stretch;
        double product; /* of the charged lengths */
    } cases[] = {
        {"......", 1, 1},
        {"..((....))...", 1, 4},
        {"(...)..(.....)", 1, 3 * 5},
        {"((..((...))...))", 1, 5 * 3},
        {"(..(...)..(....)...)", 1, 7 * 3 * 4},
        {"((..[[...)).....]]..", 1, 2 * 3 * 5},
        {"(..(...[[..)..)...]]", 1, (2 + 2) * 3 * 2 * 3},
        {"(..(...)..[..)...]", 1, 2 * 3 * 2 * 2 * 3},
        {"(..([)..]...)", 1, 2 * 2 * 3},
        {"((..((.........))...))", 8, 8 * 9},
        {"((..[[)).]]", 8, 8 * 8},
    };
    (void)unused;
    for (int k = 0; k < COUNT_OF(cases); k++)
        assert_float_equal(structure_prior((tiny_input){0}, cases[k].pairs, cases[k].min_stretch),
                           -1.75 * log(cases[k].product), 1e-5);
}

static void small_helices_and_third_pages_are_ruled_out(void **unused)
{
    static const struct {
        const char *pairs;
        unsigned fixed;
        bool allowed;
    } cases[] = {
        {"(((...)))", 0, true},          {"((.....))", 0, false},
        {"(((..))).", 0, false},         {"(((.((...)))))", 0, false},
        {"((([[[)))]]]", 0, true},       {"((([[[{{{)))]]]}}}", 0, false},
        {"(.())", PART_STRUCTURE, true},
    };
    (void)unused;
    for (int k = 0; k < COUNT_OF(cases); k++) {
        const tiny_input input = {.fixed = cases[k].fixed, .min_helix = 3, .min_hairpin = 3};
        assert_int_equal(structure_prior(input, cases[k].pairs, 1) > -INFINITY, cases[k].allowed);
    }
}

static void each_base_that_faces_a_gap_costs_one(void **unused)
{
    (void)unused;
    tiny_problem problem;
    load(&problem, &(tiny_input){.rows = {"GGACC", "-GAC-", "G-AC-"}}, "((.))");
    assert_float_equal(score(&problem).structure_prior, -2, 1e-6);

    const column_pair pairs[] = {{0, 4}, {1, 3}, {2, GAP}};
    const pair_batch batch = {&problem.state.alignment, (int[]){1, 2}, 2, 0, pairs, 3, pairs};
    float sums[3] = {0};
    entropy_term.add_pair_scores(target_term(problem.target, &entropy_term), &batch, sums);
    assert_memory_equal(sums, ((float[]){-1, -1, -2}), sizeof sums);
    tiny_problem_free(&problem);
}

static void columns_pay_once_for_each_kind_of_gap_event(void **unused)
{
    static const struct {
        tiny_input input;
        double prior;
    } cases[] = {
        {{.rows = {"ACGU", "ACGU"}}, 0},
        {{.rows = {"ACGU", "A--U"}}, -6 - 3 - 3 - 6},
        {{.rows = {"ACGU", "A--U", "A--U"}}, -6 - 3 - 3 - 6},
        {{.rows = {"ACGU", "--GU"}}, -3 - 3 - 6},
        {{.rows = {"ACGU", "AC--"}}, -6 - 3 - 3},
        {{.rows = {"ACGUA", "A--UA", "AC--A"}}, (-6 - 3) + (-4 - 3) + (-6 - 3) - 6},
        {{.rows = {"A-GU", "AC-U"}}, (-6 - 3) + (-6 - 6 - 3) - 6},
    };
    (void)unused;
    for (int k = 0; k < COUNT_OF(cases); k++) {
        tiny_problem problem;
        load(&problem, &cases[k].input, NULL);
        assert_float_equal(score(&problem).alignment_prior, cases[k].prior, 1e-6);
        tiny_problem_free(&problem);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(loops_and_knotted_stretches_are_charged),
        cmocka_unit_test(small_helices_and_third_pages_are_ruled_out),
        cmocka_unit_test(each_base_that_faces_a_gap_costs_one),
        cmocka_unit_test(columns_pay_once_for_each_kind_of_gap_event),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
