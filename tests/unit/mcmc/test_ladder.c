/* Tempering against exact probabilities, and its tuning. */
#include <math.h>
#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>

#include "mcmc/ladder.h"
#include "support/exactness.h"

enum { RUNGS = 3 };

static const tiny_input TWO_ROWS = {{"GACU", "GG-C"}, .max_columns = 6, .min_helix = 1};

static listed_problem *begin(ladder *run, const char *model_name, double effort)
{
    listed_problem *listed = listed_problem_create(model_name, &TWO_ROWS);
    bf_error err;
    use_moves(&listed->problem.model, ALL_MOVES, effort);
    assert_int_equal(ladder_init(run, listed->problem.target, RUNGS, 1, 0, &err), BF_OK);
    chain_load(run->chains[0], &listed->problem.state);
    ladder_spread_start(run);
    return listed;
}

/* Each trial draws every chain from its exact distribution, and makes one sweep with its swaps.
 * With `blind`, the swaps see equal betas and so are all accepted. Gives the smallest p-value. */
static double swap_p_value(const char *model_name, double effort, bool blind)
{
    ladder run;
    listed_problem *listed = begin(&run, model_name, effort);
    visit_tally tallies[RUNGS];
    for (int k = 0; k < RUNGS; k++)
        visit_tally_init(&tallies[k], &listed->list, run.chains[k]->beta);
    for (int k = 0; k < RUNGS && blind; k++)
        run.chains[k]->beta = 1;
    for (int trial = 0; trial < exactness_trials(3000); trial++) {
        int from[RUNGS];
        for (int k = 0; k < RUNGS; k++)
            from[k] = exactness_restart(&tallies[k], run.chains[k]);
        ladder_sweep(&run, TUNING_SWEEPS + (uint64_t)trial, false);
        for (int k = 0; k < RUNGS; k++)
            visit_tally_add(&tallies[k], from[k], exactness_locate(listed, run.chains[k]));
    }
    assert_true(run.rungs[0].accepted > 100 && run.round_trips > 10);
    double p_value = 1;
    for (int k = 0; k < RUNGS; k++) {
        p_value = fmin(p_value, visit_tally_p_value(&tallies[k]));
        visit_tally_free(&tallies[k]);
    }
    ladder_free(&run);
    listed_problem_free(listed);
    return p_value;
}

static void tempering_is_exact(void **unused)
{
    (void)unused;
    static const char *const models[] = {"simulfold", "trained"};
    for (int m = 0; m < 2; m++) {
        assert_true(swap_p_value(models[m], 0, false) > EXACT_ABOVE);
        assert_true(swap_p_value(models[m], 0.5, false) > EXACT_ABOVE);
        if (exactness_has_power())
            assert_true(swap_p_value(models[m], 0, true) < WRONG_BELOW);
    }
}

static void tuning_ends_at_state_zero(void **unused)
{
    (void)unused;
    ladder run;
    listed_problem *listed = begin(&run, "simulfold", 1);
    const double first = run.rungs[0].spacing; /* nearly every swap is accepted, so it widens */
    uint64_t done = 0;
    while (done < TUNING_SWEEPS)
        ladder_sweep(&run, done++, false);
    const double tuned = run.chains[1]->beta;
    assert_true(run.rungs[0].spacing > first);
    assert_true(run.rungs[0].proposed == 0 && run.chains[0]->slots[0].proposed == 0);
    while (done < TUNING_SWEEPS + 20)
        ladder_sweep(&run, done++, false);
    assert_true(run.chains[0]->beta == 1 && run.chains[1]->beta == tuned);
    assert_true(run.rungs[0].proposed > 10); /* whole states every other sweep, and parts */
    ladder_free(&run);
    listed_problem_free(listed);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(tempering_is_exact),
        cmocka_unit_test(tuning_ends_at_state_zero),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
