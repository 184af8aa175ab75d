#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>

#include "moves/structure/page_folds.h"
#include "support/tiny_problem.h"

static const tiny_input INPUT = {
    .rows = {"GGA--------CUCC", "GGAGCGAAACGCUCC", "GGA--G--A--CUCC"},
    .min_helix = 1,
    .min_hairpin = 3,
};

/* Gives a sequence's fold these pairs alone. They are sorted by their first base. */
static void set_fold(sparse_matrix *fold, const column_pair *pairs, int count, float probability)
{
    for (int i = 0, k = 0; i < fold->rows; fold->start[++i] = k) {
        for (; k < count && pairs[k].left == i; k++) {
            fold->column[k] = (int16_t)pairs[k].right;
            fold->value[k] = probability;
        }
    }
}

static void pairs_of_one_row_or_of_several_are_listed_once_and_in_order(void **unused)
{
    (void)unused;
    tiny_problem problem;
    tiny_problem_init(&problem, "trained", &INPUT);
    precomputed_sequence *rows = problem.precomputed.sequences;
    /* Columns 0 and 14 pass only on the sum of two rows, and 1 and 13 have but one of them. */
    set_fold(&rows[0].pairs, (column_pair[]){{0, 6}, {1, 5}}, 2, 0.06F);
    set_fold(&rows[1].pairs, (column_pair[]){{0, 13}, {3, 11}, {4, 10}, {5, 8}}, 4, 0.9F);
    set_fold(&rows[2].pairs, (column_pair[]){{0, 8}}, 1, 0.06F);
    pool memory = {0};
    page_folds *folds = page_folds_create(problem.target, &memory);
    assert_false(memory.failed);
    const row_sample sample = {3, {1, 2, 0}};
    page_window window = {.to = 15, .loops = &problem.target->loops[0]};

    const column_pair expected[] = {{0, 13}, {0, 14}, {3, 11}, {4, 10}};
    column_pair found[FOLDED_A_COLUMN * 15];
    assert_int_equal(page_folds_pairs(folds, &problem.state.alignment, &sample, &window, found), 4);
    assert_memory_equal(found, expected, sizeof expected);

    window.to = 11;
    assert_int_equal(page_folds_pairs(folds, &problem.state.alignment, &sample, &window, found), 1);
    assert_memory_equal(found, &expected[3], sizeof *expected);
    pool_free(&memory);
    tiny_problem_free(&problem);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(pairs_of_one_row_or_of_several_are_listed_once_and_in_order),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
