/* Each trained term's gradient against finite differences of its score. */
#include <math.h>
#include <setjmp.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

#include <cmocka.h>

#include "core/numbers.h"
#include "support/tiny_problem.h"

static const tiny_input INPUT = {
    .rows = {"--GGACUGGCAAGCGAUAGCCAUCGAAGGCUUCGGCCAAGUCCAUCGAUUNCGA",
             "AUGGAC--GCAAGCG-UAGCCAUC--AGGCU-CGGUCA-GUCCAUCGAUU--GA",
             "-UGCAUUGGC--GCGAUAGC-AUCGAAGCCUUCGGGCAAGUGCA-CGAUUAC--",
             "--GGA-UGGCAAGAGAUAGCCAUCG-AGGCUUCGGCCAAGU-CAUCGAUUACG-",
             "------------------GCCAUCG-AGGCUUCGGCC-----------------"},
};

static const char *const STRUCTURES[] = {
    "..(((((.((..[[[[..))..]]]].(((....)))..)))))..[.....].",
    "((.((..[[...))[[.))..]]..(..]]..)...(((...((...))..)))",
    "[[..(((..]].((.....[[[...))...)))....]]]..[[.[...]..]]",
};

static double score_with(tiny_problem *problem, int index, int weight, double value, int *scratch)
{
    const term *kind = problem->model.terms[index].term;
    const term_context *context = &problem->target->contexts[index];
    problem->model.weights[problem->model.terms[index].first_weight + weight] = value;
    if (kind->weigh != NULL)
        kind->weigh(context);
    return kind->score(context, &problem->state, scratch);
}

/* Returns how many weights bear on the score. */
static int check_term(tiny_problem *problem, int index, int *scratch)
{
    /* The terms are linear, so a long step is exact, and it drowns their single precision. It is
     * still too short to reach the next whole number from a minimum size of 0. */
    const double step = 0.5;
    const double scale = -2;
    const model_term *entry = &problem->model.terms[index];
    double gradient[MAX_WEIGHTS] = {0};
    entry->term->gradient(&problem->target->contexts[index], &problem->state, scratch, scale,
                          gradient);
    int used = 0;
    for (int w = 0; w < entry->weight_count; w++) {
        const double value = problem->model.weights[entry->first_weight + w];
        const double above = score_with(problem, index, w, value + step, scratch);
        const double slope = (above - score_with(problem, index, w, value, scratch)) / step;
        if (!(fabs(slope - gradient[w] / scale) < 1e-3))
            fail_msg("weight %d of %s: slope %g, gradient %g", w, entry->term->name, slope,
                     gradient[w] / scale);
        used += gradient[w] != 0;
    }
    return used;
}

static void gradients_are_the_slopes_of_the_scores(void **unused)
{
    (void)unused;
    for (int k = 0; k < COUNT_OF(STRUCTURES); k++) {
        tiny_problem problem;
        tiny_problem_init(&problem, "trained", &INPUT);
        problem.precomputed.effective_count = 2 + 2 * k;
        problem.precomputed.distinct_count = 3 + 3 * k;
        target_weigh(problem.target);
        tiny_set_pairs(&problem.state.structure, STRUCTURES[k]);
        assert_int_equal(problem.state.structure.length, problem.state.alignment.columns);
        int *scratch = calloc(target_scratch_size(problem.target), sizeof *scratch);
        assert_non_null(scratch);
        for (int index = 0; index < problem.model.term_count; index++)
            if (problem.model.terms[index].term->gradient != NULL)
                assert_true(check_term(&problem, index, scratch) > 0);
        free(scratch);
        tiny_problem_free(&problem);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(gradients_are_the_slopes_of_the_scores)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
