/* What lies beyond the ends of a sequence is missing data, for the terms and for their hooks. */
#include <math.h>
#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

#include <cmocka.h>

#include "support/exactness.h"

enum { SCRATCH = 1024 };

static double term_score(tiny_problem *problem, const char *name)
{
    int scratch[SCRATCH];
    const term *kind = term_named(name);
    return kind->score(target_term(problem->target, kind), &problem->state, scratch);
}

static float row_pair_score(tiny_problem *problem, int row, column_pair pair, column_pair places)
{
    float sum = 0;
    const pair_batch batch = {&problem->state.alignment, &row, 1, 0, &pair, 1, &places};
    target_add_pair_scores(problem->target, &batch, &sum);
    return sum;
}

static void a_missing_end_says_nothing_of_a_pair(void **unused)
{
    (void)unused;
    static const tiny_input input = {.rows = {"GGCAAAAGCCA", "---AA-AGC--"}};
    tiny_problem now;
    tiny_problem_init(&now, "trained", &input);
    tiny_set_weight(&now.model, "pairs", "missing", 0);
    target_weigh(now.target);
    const column_pair outside = {1, 8}, inner_gap = {5, 8};
    assert_true(row_pair_score(&now, 1, outside, outside) == 0);
    assert_true(row_pair_score(&now, 1, inner_gap, inner_gap) != 0);

    /* A proposed gap is missing only before the first residue, or after the last. */
    assert_true(row_pair_score(&now, 1, (column_pair){GAP, 8}, (column_pair){GAP, 8}) == 0);
    assert_true(row_pair_score(&now, 1, (column_pair){3, GAP}, (column_pair){3, 8}) == 0);
    assert_true(row_pair_score(&now, 1, (column_pair){3, GAP}, (column_pair){3, 7}) ==
                row_pair_score(&now, 1, inner_gap, inner_gap));
    tiny_problem_free(&now);
}

/* What the weight `missing` costs a pair that the second row misses. The coverage is either the
 * first row's weight, which makes the second a fragment, or 1. */
static double missing_charge(bool is_fragment)
{
    static const tiny_input input = {.rows = {"GGCAAAAGCC", "---AAAAGCC"}};
    tiny_problem problem;
    tiny_problem_init(&problem, "trained", &input);
    tiny_set_pairs(&problem.state.structure, "(........)");
    precomputed_sequence *first = &problem.precomputed.sequences[0];
    first->begun[0] = is_fragment ? (float)first->weight : 1;
    first->unfinished[9] = 1;
    double scores[2];
    for (int k = 0; k < 2; k++) {
        tiny_set_weight(&problem.model, "pairs", "missing", -4.0 * k);
        target_weigh(problem.target);
        scores[k] = term_score(&problem, "pairs");
    }
    tiny_problem_free(&problem);
    return scores[0] - scores[1];
}

static void only_a_fragment_misses_a_pair_for_free(void **unused)
{
    (void)unused;
    assert_true(fabs(missing_charge(true)) < 1e-5);
    assert_true(missing_charge(false) > 1);
}

/* How the links' score changes when every gap gets dearer by 1. */
static double gap_charge(const char *second_row)
{
    const tiny_input input = {.rows = {"GGCAAAAGCC", second_row}};
    tiny_problem problem;
    tiny_problem_init(&problem, "trained", &input);
    const double before = term_score(&problem, "links");
    const model_term *links = model_find_term(&problem.model, term_named("links"));
    enum { GAP_OPEN = 5 }; /* among the weights of `base` */
    problem.model.weights[links->first_weight + GAP_OPEN] -= 1;
    tiny_set_weight(&problem.model, "links", "gapped_column", -5);
    tiny_set_weight(&problem.model, "links", "pattern_change", -5);
    target_weigh(problem.target);
    const double charge = before - term_score(&problem, "links");
    tiny_problem_free(&problem);
    return charge;
}

static void only_inner_gaps_are_charged(void **unused)
{
    (void)unused;
    assert_true(fabs(gap_charge("---AAAAG--")) < 1e-6);
    assert_true(gap_charge("A---AAAG--") > 10);
}

/* If the proposals saw other scores than the terms give, fewer would be accepted. */
static void realign_sees_the_missing_ends(void **unused)
{
    (void)unused;
    static const tiny_input input = {.rows = {"GGCAAAAGCCA", "----AAAGCCA", "GGCAA------"}};
    tiny_problem problem;
    tiny_problem_init(&problem, "trained", &input);
    tiny_set_weight(&problem.model, "links", "gapped_column", -1);
    tiny_set_weight(&problem.model, "links", "pattern_change", -1);
    target_weigh(problem.target);
    tiny_set_pairs(&problem.state.structure, "(((....))).");
    markov_chain *chain = exactness_chain(&problem, "realign", 1, 0);
    for (int sweep = 0; sweep < 500; sweep++)
        chain_sweep(chain);
    const double rate = (double)chain->slots[0].accepted / (double)chain->slots[0].proposed;
    print_message("%.3f accepted\n", rate);
    assert_true(rate > 0.9);
    chain_free(chain);
    tiny_problem_free(&problem);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_missing_end_says_nothing_of_a_pair),
        cmocka_unit_test(only_a_fragment_misses_a_pair_for_free),
        cmocka_unit_test(only_inner_gaps_are_charged),
        cmocka_unit_test(realign_sees_the_missing_ends),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
