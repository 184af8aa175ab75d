/* Every structure and alignment move against exact probabilities, in both models. */
#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>
#include <string.h>

#include "core/numbers.h"
#include "support/exactness.h"

static const char *const MODELS[] = {"simulfold", "trained"};
static const double HEATED = 0.6;

enum {
    LONE_PAIRS,
    HELICES,
    TWO_ROWS,
    THREE_ROWS,
    FOUR_ROWS,
    CONSTRAINED,
    KNOWN,
    FRAGMENTS,
    INPUTS
};

static const tiny_input TINY[INPUTS] = {
    [LONE_PAIRS] = {{"GCAGCUGC", "GU-GCAAC", "GCAN-UGC"}, PART_ALIGNMENT, .min_helix = 1},
    [HELICES] = {{"GGACGGUCCGCC", "GC-CGGUGCGUC"},
                 PART_ALIGNMENT,
                 .min_helix = 2,
                 .min_hairpin = 3},
    [TWO_ROWS] = {{"GACU", "GG-C"}, .max_columns = 6, .min_helix = 1},
    [THREE_ROWS] = {{"GAC", "G-U", "C-G"}, .max_columns = 5, .min_helix = 1},
    [FOUR_ROWS] = {{"GC", "AU", "G-", "-Y"}, .max_columns = 5, .min_helix = 1, .min_hairpin = 1},
    [CONSTRAINED] = {{"GACUC", "GG-CC"},
                     .max_columns = 7,
                     .min_helix = 1,
                     .rules = {"(x.).", "<..|"},
                     .anchors = {"...0.", "..0."},
                     .shape = {NULL, "1903"}},
    /* Two pieces of the first row, and a row that is unlike them. */
    [FRAGMENTS] = {{"GACU", "GA--", "---U", "-C--"}, .max_columns = 5, .min_helix = 1},
    [KNOWN] = {{"GGCC", "G-UC", "-A--"},
               .max_columns = 5,
               .min_helix = 1,
               .structures = {"([)]"},
               .shape = {NULL, "082"}},
};

/* Listing the states takes longer than most tests, so the lists are shared. */
typedef listed_problem *problem_shelf[COUNT_OF(MODELS)][INPUTS];

static listed_problem *problem(void **shelf, int model_index, int input)
{
    listed_problem **place = &(**(problem_shelf **)shelf)[model_index][input];
    if (*place == NULL)
        *place = listed_problem_create(MODELS[model_index], &TINY[input]);
    return *place;
}

/* In both models: cold and heated, and wrong once the ratio is dropped. The trained model's cold
 * chain has the power `trained_beta`. */
static void check_from(void **shelf, int input, const char *moves, double effort, int trials,
                       double trained_beta)
{
    for (int m = 0; m < COUNT_OF(MODELS); m++) {
        listed_problem *listed = problem(shelf, m, input);
        const double cold = strcmp(MODELS[m], "trained") == 0 ? trained_beta : 1;
        const double hot = cold * HEATED;
        assert_exact(listed, (exactness_run){moves, effort, cold, trials, false, false});
        assert_exact(listed, (exactness_run){moves, effort, hot, trials / 2, false, false});
        assert_wrong_without_ratio(listed,
                                   (exactness_run){moves, effort, cold, trials / 2, false, false});
    }
}

static void check(void **shelf, int input, const char *moves, double effort, int trials)
{
    check_from(shelf, input, moves, effort, trials, 1);
}

static void helix_swap_is_exact(void **shelf)
{
    check(shelf, LONE_PAIRS, "helix_swap", 4, 6000);
    check(shelf, HELICES, "helix_swap", 4, 6000);
}

/* It acts in the paper's model alone. */
static void helix_trade_is_exact(void **shelf)
{
    for (int input = LONE_PAIRS; input <= HELICES; input++) {
        listed_problem *listed = problem(shelf, 0, input);
        const exactness_run run = {"helix_trade", 0.5, 1, 8000, false, false};
        assert_exact(listed, run);
        assert_exact(listed, (exactness_run){"helix_trade", 0.5, HEATED, 4000, false, false});
        assert_wrong_without_ratio(listed, run);
    }
}

static void pair_edit_is_exact(void **shelf)
{
    check(shelf, LONE_PAIRS, "pair_edit", 8, 8000);
    check(shelf, HELICES, "pair_edit", 8, 8000);
}

/* It is symmetric, so it has no ratio to drop. */
static void page_flip_is_exact(void **shelf)
{
    listed_problem *listed = problem(shelf, 1, LONE_PAIRS);
    assert_exact(listed, (exactness_run){"page_flip", 3, 1, 10000, false, false});
    assert_exact(listed, (exactness_run){"page_flip", 3, HEATED, 5000, false, false});
}

/* The cold trained model is so sure of these alignments that too few trials would move. */
static void window_is_exact(void **shelf)
{
    for (int input = TWO_ROWS; input <= FOUR_ROWS; input++)
        check_from(shelf, input, "window", 24, 8000, HEATED);
}

/* It seldom tries a gap of so few rows, hence the effort. */
static void gap_shift_is_exact(void **shelf)
{
    for (int input = TWO_ROWS; input <= FOUR_ROWS; input++)
        check(shelf, input, "gap_shift", 12, 16000);
    check(shelf, FRAGMENTS, "gap_shift", 12, 24000);
}

/* Its ratio is near 1, so its loss shows only where most trials move. */
static void base_split_is_exact(void **shelf)
{
    const exactness_run run = {"base_split", 16, 1, 20000, false, false};
    for (int m = 0; m < COUNT_OF(MODELS); m++) {
        for (int input = TWO_ROWS; input <= FOUR_ROWS; input++) {
            listed_problem *listed = problem(shelf, m, input);
            assert_exact(listed, run);
            assert_exact(listed, (exactness_run){"base_split", 16, HEATED, 5000, false, false});
            if (m == 0 && input != FOUR_ROWS)
                assert_wrong_without_ratio(listed, run);
        }
    }
}

static void page_is_exact(void **shelf)
{
    check(shelf, LONE_PAIRS, "page", 1, 8000);
    check(shelf, HELICES, "page", 1, 8000);
}

static void realign_is_exact(void **shelf)
{
    for (int input = TWO_ROWS; input <= FRAGMENTS; input++)
        check(shelf, input, "realign", 2, 8000);
}

static void clades_is_exact(void **shelf)
{
    check(shelf, FOUR_ROWS, "clades", 4, 8000);
}

static void rows_is_exact(void **shelf)
{
    for (int input = TWO_ROWS; input < INPUTS; input++)
        check(shelf, input, "rows", 2, 8000);
}

static void all_moves_are_exact_together(void **shelf)
{
    check(shelf, THREE_ROWS, ALL_MOVES, 2, 4000);
    check(shelf, FRAGMENTS, ALL_MOVES, 2, 4000);
}

static void all_moves_are_exact_under_the_users_knowledge(void **shelf)
{
    check(shelf, CONSTRAINED, ALL_MOVES, 2, 4000);
    check(shelf, KNOWN, ALL_MOVES, 2, 4000);
}

/* From one state, by a chain thinned until its visits are as good as independent. */
static void one_chain_reaches_every_state(void **shelf)
{
    for (int m = 0; m < COUNT_OF(MODELS); m++) {
        assert_exact(problem(shelf, m, LONE_PAIRS),
                     (exactness_run){"pair_edit", 200, HEATED, 1500, false, true});
        assert_exact(problem(shelf, m, TWO_ROWS),
                     (exactness_run){ALL_MOVES, 20, HEATED, 1500, false, true});
    }
}

static int free_shelf(void **shelf)
{
    for (int m = 0; m < COUNT_OF(MODELS); m++)
        for (int input = 0; input < INPUTS; input++)
            if ((**(problem_shelf **)shelf)[m][input] != NULL)
                listed_problem_free(problem(shelf, m, input));
    return 0;
}

static int make_shelf(void **shelf)
{
    static problem_shelf empty;
    *shelf = &empty;
    return 0;
}

int main(int argc, char **argv)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(helix_swap_is_exact),
        cmocka_unit_test(helix_trade_is_exact),
        cmocka_unit_test(pair_edit_is_exact),
        cmocka_unit_test(page_flip_is_exact),
        cmocka_unit_test(window_is_exact),
        cmocka_unit_test(gap_shift_is_exact),
        cmocka_unit_test(base_split_is_exact),
        cmocka_unit_test(page_is_exact),
        cmocka_unit_test(realign_is_exact),
        cmocka_unit_test(clades_is_exact),
        cmocka_unit_test(rows_is_exact),
        cmocka_unit_test(all_moves_are_exact_together),
        cmocka_unit_test(all_moves_are_exact_under_the_users_knowledge),
        cmocka_unit_test(one_chain_reaches_every_state),
    };
    if (argc > 1)
        cmocka_set_test_filter(argv[1]);
    return cmocka_run_group_tests(tests, make_shelf, free_shelf);
}
