/* The step of a factor graph, against a list of all its values. */
#include <gsl/gsl_cdf.h>
#include <math.h>
#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>

#include "moves/alignment/factor_graph.h"

/* Three variables of SIZE values between two fixed ends; the first and the third are a pair. */
enum { SIZE = 3, VARIABLES = 5, STATES = SIZE * SIZE * SIZE, TRIALS = 400000 };

typedef struct {
    pool memory;
    gsl_rng *rng;
    factor_graph *graph;
    int values[STATES][VARIABLES];
    double chance[STATES];
    double steps[STATES][STATES]; /* counts, from states that were drawn by `chance` */
} listed_chain;

static void add_factor(listed_chain *self, int left, int right)
{
    const int rows = left == 0 ? 1 : SIZE, columns = right == VARIABLES - 1 ? 1 : SIZE;
    float *table = factor_graph_table(self->graph, rows, columns);
    for (int a = 0; a < rows; a++)
        for (int b = 0; b < columns; b++)
            table[a * factor_stride(columns) + b] = (float)(1.5 * random_unit(self->rng));
    for (int s = 0; s < STATES; s++)
        self->chance[s] *= exp(
            (double)table[self->values[s][left] * factor_stride(columns) + self->values[s][right]]);
}

static void build(listed_chain *self)
{
    for (int s = 0; s < STATES; s++) {
        for (int v = 1, rest = s; v < VARIABLES - 1; v++, rest /= SIZE)
            self->values[s][v] = rest % SIZE;
        self->chance[s] = 1;
    }
    factor_graph_begin(self->graph, 1);
    for (int v = 1; v < VARIABLES; v++) {
        add_factor(self, v - 1, v);
        factor_graph_append(self->graph, v == VARIABLES - 1 ? 1 : SIZE);
        if (v == 1)
            factor_graph_open(self->graph);
        if (v == 3) {
            add_factor(self, 1, 3);
            factor_graph_close(self->graph);
        }
    }
    double total = 0;
    for (int s = 0; s < STATES; s++)
        total += self->chance[s];
    for (int s = 0; s < STATES; s++)
        self->chance[s] /= total;
}

static int set_up(void **context)
{
    listed_chain *self = *context = test_calloc(1, sizeof *self);
    self->rng = random_create(&self->memory, 1, 0);
    self->graph = factor_graph_create(VARIABLES, SIZE, &self->memory);
    build(self);
    for (int trial = 0; trial < TRIALS; trial++) {
        const int from = random_weighted(self->rng, self->chance, STATES);
        int to[VARIABLES];
        if (!factor_graph_draw(self->graph, self->rng, self->values[from], to))
            return 1;
        self->steps[from][to[1] + SIZE * (to[2] + SIZE * to[3])]++;
    }
    return 0;
}

static int tear_down(void **context)
{
    pool_free(&((listed_chain *)*context)->memory);
    test_free(*context);
    return 0;
}

static void ratios_are_those_of_the_factors(void **context)
{
    const listed_chain *self = *context;
    for (int s = 0; s < STATES; s++)
        assert_float_equal(factor_graph_log_ratio(self->graph, self->values[s], self->values[0]),
                           log(self->chance[s] / self->chance[0]), 1e-4);
}

/* Bowker's test of symmetry. */
static void steps_are_reversible(void **context)
{
    const listed_chain *self = *context;
    double statistic = 0;
    int freedom = 0;
    for (int a = 0; a < STATES; a++) {
        for (int b = 0; b < a; b++) {
            const double both = self->steps[a][b] + self->steps[b][a];
            statistic += both > 0 ? pow(self->steps[a][b] - self->steps[b][a], 2) / both : 0;
            freedom += both > 0;
        }
    }
    assert_true(freedom >= STATES);
    assert_true(gsl_cdf_chisq_Q(statistic, freedom) > 1e-6);
}

/* Where the third variable differs, it is a neighbour of the others, so none is left out. */
static void flows_are_as_frequent_as_stated(void **context)
{
    const listed_chain *self = *context;
    for (int a = 0; a < STATES; a++) {
        for (int b = 0; b < STATES; b++) {
            if (self->values[a][3] == self->values[b][3])
                continue;
            const double expected =
                TRIALS * exp(factor_graph_log_flow(self->graph, self->values[a], self->values[b]));
            assert_true(fabs(self->steps[a][b] - expected) <= 5 * sqrt(expected) + 1);
        }
    }
}

static void steps_stay_put_less_than_fresh_draws(void **context)
{
    const listed_chain *self = *context;
    double stayed = 0, by_chance = 0;
    for (int s = 0; s < STATES; s++) {
        stayed += self->steps[s][s] / TRIALS;
        by_chance += self->chance[s] * self->chance[s];
    }
    assert_true(stayed < by_chance / 2);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(ratios_are_those_of_the_factors),
        cmocka_unit_test(steps_are_reversible),
        cmocka_unit_test(flows_are_as_frequent_as_stated),
        cmocka_unit_test(steps_stay_put_less_than_fresh_draws),
    };
    return cmocka_run_group_tests(tests, set_up, tear_down);
}
