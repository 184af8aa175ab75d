/* Local replica exchange against exact probabilities. */
#include <math.h>
#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>

#include "core/numbers.h"
#include "mcmc/crossover.h"
#include "support/exactness.h"

static const char *const MODELS[] = {"simulfold", "trained"};
static const double BETAS[2] = {1, 0.3};

static const tiny_input INPUTS[] = {
    {{"GCAGCUGC", "GU-GCAAC"}, PART_ALIGNMENT, .min_helix = 1},
    {{"GACU", "GG-C"}, .max_columns = 6, .min_helix = 1},
    {{"GAC", "G-U", "C-G"}, .max_columns = 5, .min_helix = 1},
};

/* Each trial draws both chains from their exact distributions. With `blind`, the trades see equal
 * betas and so are all accepted. Adds the trials that made a state that neither chain had. */
static double trade_p_value(listed_problem *listed, bool blind, int *mixtures)
{
    pool memory = {0};
    crossover *crossing = crossover_create(listed->problem.target, &memory);
    markov_chain *chains[2];
    visit_tally tallies[2];
    for (int k = 0; k < 2; k++) {
        chains[k] = exactness_chain(&listed->problem, "pair_edit", 1, (uint64_t)k);
        chains[k]->beta = blind ? 1 : BETAS[k];
        visit_tally_init(&tallies[k], &listed->list, BETAS[k]);
    }
    for (int trial = 0; trial < exactness_trials(10000); trial++) {
        int from[2];
        for (int k = 0; k < 2; k++)
            from[k] = exactness_restart(&tallies[k], chains[k]);
        crossover_sweep(crossing, chains, chains[0]->rng);
        for (int k = 0; k < 2; k++) {
            const int to = exactness_locate(listed, chains[k]);
            visit_tally_add(&tallies[k], from[k], to);
            *mixtures += to != from[0] && to != from[1];
        }
    }
    double p_value = 1;
    for (int k = 0; k < 2; k++) {
        p_value = fmin(p_value, visit_tally_p_value(&tallies[k]));
        visit_tally_free(&tallies[k]);
        chain_free(chains[k]);
    }
    pool_free(&memory);
    return p_value;
}

static void trades_are_exact(void **unused)
{
    (void)unused;
    for (int m = 0; m < COUNT_OF(MODELS); m++) {
        int mixtures = 0, ignored = 0;
        for (int k = 0; k < COUNT_OF(INPUTS); k++) {
            listed_problem *listed = listed_problem_create(MODELS[m], &INPUTS[k]);
            assert_true(trade_p_value(listed, false, &mixtures) > EXACT_ABOVE);
            if (exactness_has_power())
                assert_true(trade_p_value(listed, true, &ignored) < WRONG_BELOW);
            listed_problem_free(listed);
        }
        print_message("%s: %d states were mixtures\n", MODELS[m], mixtures);
        assert_true(mixtures > exactness_trials(100));
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(trades_are_exact)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
