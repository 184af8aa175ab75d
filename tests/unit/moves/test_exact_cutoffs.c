/* Bands, windows and lists of candidates cut in only on inputs that are too long to list. There a
 * move is set against small ones that have no cut-offs. If both leave the posterior as it is, a
 * sweep of one, from each state of a chain of the other, cannot make any statistic drift. */
#include <gsl/gsl_cdf.h>
#include <gsl/gsl_statistics_double.h>
#include <math.h>
#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>

#include "core/numbers.h"
#include "support/exactness.h"

enum { BATCHES = 20, BATCH_TRIALS = 60, WINDOW_STEP = 40 };

static const tiny_input INPUT = {
    .rows = {"GGACUGGCAAGCGAUAGCCAUCGAAGGCUUCGGCCAAGUCCAUCGA",
             "GGAC--GCAAGCG-UAGCCAUC--AGGCU-CGGUCA-GUCCAUCGA",
             "GCAUUGGC--GCGAUAGC-AUCGAAGCCUUCGGGCAAGUGCA-CGA"},
    .min_helix = 1,
    .min_hairpin = 3,
};

static const char PAIRS[] = "(((....((...[[..))......]]...(.....)...)))....";

static void add_statistics(const markov_chain *chain, double sign, double *sums)
{
    const structure *pairs = &chain->state.structure;
    sums[STATISTIC_SCORE] += sign * chain_heated(chain);
    sums[STATISTIC_COLUMNS] += sign * pairs->length;
    sums[STATISTIC_PAIRS] += sign * structure_pair_count(pairs);
    for (int c = 0; c < pairs->length; c++)
        sums[STATISTIC_PAGE_TWO] += sign * pairs->page[c];
}

/* Student's test on the sums of batches, which are long enough to be nearly independent. */
static double drift_p_value(double drift[BATCHES][STATISTICS])
{
    double smallest = 1;
    for (int t = 0; t < STATISTICS; t++) {
        const double mean = gsl_stats_mean(&drift[0][t], STATISTICS, BATCHES);
        const double error = gsl_stats_sd(&drift[0][t], STATISTICS, BATCHES) / sqrt(BATCHES);
        if (error > 0)
            smallest = min_real(smallest, 2 * gsl_cdf_tdist_Q(fabs(mean) / error, BATCHES - 1));
    }
    return smallest;
}

typedef struct {
    const char *chain; /* the moves of the chain that runs on */
    const char *probe; /* ... and of the one that starts from each of its states */
    bool tests_chain;  /* otherwise the probe is under test */
    bool paper_only;
} trial_plan;

static double p_value(tiny_problem *problem, trial_plan plan, double hastings_power)
{
    markov_chain *chain = exactness_chain(problem, plan.chain, plan.tests_chain ? 1 : 6, 0);
    markov_chain *probe = exactness_chain(problem, plan.probe, plan.tests_chain ? 8 : 1, 1);
    markov_chain *tested = plan.tests_chain ? chain : probe;
    tested->hastings_power = hastings_power;
    tested->slots[0].step = WINDOW_STEP;

    const int batch_trials = exactness_trials(BATCH_TRIALS);
    for (int burn_in = 0; burn_in < 5 * batch_trials; burn_in++)
        chain_sweep(chain);
    double drift[BATCHES][STATISTICS] = {0};
    for (int trial = 0; trial < BATCHES * batch_trials; trial++) {
        chain_sweep(chain);
        chain_load(probe, &chain->state);
        chain_sweep(probe);
        add_statistics(chain, -1, drift[trial / batch_trials]);
        add_statistics(probe, 1, drift[trial / batch_trials]);
    }
    const double found = drift_p_value(drift);
    print_message("%s, %s, ratio to the power %g: p = %.2g\n", problem->model.name,
                  tested->slots[0].move->name, hastings_power, found);
    chain_free(probe);
    chain_free(chain);
    return found;
}

static void check(trial_plan plan)
{
    static const struct {
        const char *model, *term, *weight;
    } gap_costs[] = {{"simulfold", "column_gaps", "any"}, {"trained", "links", "column"}};
    for (int m = 0; m < (plan.paper_only ? 1 : COUNT_OF(gap_costs)); m++) {
        tiny_problem problem;
        tiny_problem_init(&problem, gap_costs[m].model, &INPUT);
        /* With flat weights alone, long sequences would hardly align at all. */
        tiny_set_weight(&problem.model, gap_costs[m].term, gap_costs[m].weight, -2.5);
        target_weigh(problem.target);
        tiny_set_pairs(&problem.state.structure, PAIRS);
        assert_true(p_value(&problem, plan, 1) > EXACT_ABOVE);
        if (exactness_has_power())
            assert_true(p_value(&problem, plan, 0) < EXACT_ABOVE);
        tiny_problem_free(&problem);
    }
}

static void page_is_exact_with_windows_and_candidates(void **unused)
{
    (void)unused;
    check((trial_plan){"pair_edit page_flip", "page", false, false});
}

static void helix_swap_is_exact_with_full_tables(void **unused)
{
    (void)unused;
    check((trial_plan){"pair_edit page_flip", "helix_swap", false, false});
}

static void helix_trade_is_exact_in_windows(void **unused)
{
    (void)unused;
    check((trial_plan){"pair_edit", "helix_trade", false, true});
}

/* Small moves mix alignments too slowly to stand in for the posterior, so the roles are swapped. */
static void realign_is_exact_in_its_band(void **unused)
{
    (void)unused;
    check((trial_plan){"realign", "window", true, false});
}

static void rows_is_exact_in_its_stretches(void **unused)
{
    (void)unused;
    check((trial_plan){"realign", "rows", false, false});
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(page_is_exact_with_windows_and_candidates),
        cmocka_unit_test(realign_is_exact_in_its_band),
        cmocka_unit_test(rows_is_exact_in_its_stretches),
        cmocka_unit_test(helix_swap_is_exact_with_full_tables),
        cmocka_unit_test(helix_trade_is_exact_in_windows),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
