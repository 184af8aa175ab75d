/* Each term's `change` against the difference of two of its scores, on the proposals of realign, of
 * gap_shift and of the structure moves. */
#include <math.h>
#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>

#include "formats/input/input.h"
#include "support/real_problem.h"
#include "support/simulated.h"

static const term *original;
static int large_changes, large_shifts;

static double checked_change(const term_context *context, const state *from, const state *to,
                             local_edit edit, int *scratch)
{
    const double change = original->change(context, from, to, edit, scratch);
    const double difference =
        original->score(context, to, scratch) - original->score(context, from, scratch);
    if (!(fabs(change - difference) < 1e-6))
        fail_msg("%s: change %g, but the scores differ by %g", original->name, change, difference);
    large_changes += fabs(difference) > 1e-3;
    large_shifts += fabs(difference) > 1e-3 && edit.end > edit.start;
    return change;
}

static void check_family(const char *prior, const family *sequences, int sampled, int sweeps,
                         int terms)
{
    real_problem real;
    real_problem_init(&real, prior, sequences, sampled,
                      "page pair_edit page_flip realign gap_shift");
    markov_chain *chain = real.chain;
    chain->beta = 0.7;

    int checked_terms = 0;
    for (model_term *entry = real.model.terms; entry < real.model.terms + real.model.term_count;
         entry++) {
        if (entry->term->change == NULL)
            continue;
        original = entry->term;
        term checked = *original;
        checked.change = checked_change;
        entry->term = &checked;
        large_changes = large_shifts = 0;
        for (int sweep = 0; sweep < sweeps; sweep++)
            chain_sweep(chain);
        entry->term = original;
        assert_true(large_changes - large_shifts >= 10);
        assert_true(large_shifts >= 3);
        checked_terms++;
    }
    assert_true(checked_terms >= terms);
    real_problem_free(&real);
}

static void changes_are_differences_on_hdv(void **unused)
{
    (void)unused;
    input given;
    bf_error err;
    assert_int_equal(input_read("examples/hdv.fa", NULL, &given, &err), BF_OK);
    check_family("trained", &given.family, 10, 12, 2);
    check_family("simulfold", &given.family, 15, 12, 1);
    input_free(&given);
}

/* More links cross an edge here than a proposal scores. */
static void changes_are_differences_on_45_sequences(void **unused)
{
    (void)unused;
    simulated *data = simulated_create((simulated_recipe){45, 70, 1, 0.1, 0.05, 0.01, 3});
    check_family("trained", &data->family, 45, 2, 2);
    simulated_free(data);
}

static void changes_are_differences_among_ragged_ends(void **unused)
{
    (void)unused;
    simulated *data = simulated_create((simulated_recipe){12, 24, 1, 0.2, 0.3, 0, 5});
    check_family("trained", &data->family, 12, 40, 2);
    simulated_free(data);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(changes_are_differences_on_hdv),
        cmocka_unit_test(changes_are_differences_on_45_sequences),
        cmocka_unit_test(changes_are_differences_among_ragged_ends),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
