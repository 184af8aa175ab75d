#include "support/visit_tally.h"

#include <gsl/gsl_cdf.h>
#include <gsl/gsl_sort.h>
#include <math.h>
#include <setjmp.h>
#include <stdarg.h>
#include <stdlib.h>

#include <cmocka.h>

#include "core/numbers.h"

/* Classes are pooled until they expect this many visits, for the chi-square tail to hold. */
static const double FEWEST_EXPECTED = 40;

void visit_tally_init(visit_tally *self, const state_list *list, double beta)
{
    *self = (visit_tally){.list = list, .probabilities = state_list_probabilities(list, beta)};
    self->sampler = gsl_ran_discrete_preproc((size_t)list->count, self->probabilities);
    self->visits = calloc((size_t)list->count, sizeof *self->visits);
    assert_non_null(self->visits);
}

void visit_tally_free(visit_tally *self)
{
    gsl_ran_discrete_free(self->sampler);
    free(self->probabilities);
    free(self->visits);
}

int visit_tally_draw(const visit_tally *self, gsl_rng *rng)
{
    return (int)gsl_ran_discrete(rng, self->sampler);
}

static void measure(const listed_state *at, double *statistics)
{
    statistics[STATISTIC_COLUMNS] = statistics[STATISTIC_PAIRS] = statistics[STATISTIC_PAGE_TWO] =
        0;
    statistics[STATISTIC_SCORE] = at->score;
    for (int c = 0; c < LISTED_COLUMNS; c++) {
        statistics[STATISTIC_COLUMNS] += at->code.rows[c] != 0;
        statistics[STATISTIC_PAIRS] += at->code.mates[c] != 0;
        statistics[STATISTIC_PAGE_TWO] += at->code.mates[c] % PAGES;
    }
}

void visit_tally_add(visit_tally *self, int from, int to)
{
    self->visits[to]++;
    self->total++;
    self->moved += from != to;
    double before[STATISTICS];
    double after[STATISTICS];
    measure(&self->list->states[from], before);
    measure(&self->list->states[to], after);
    for (int t = 0; t < STATISTICS; t++) {
        self->drift[t] += after[t] - before[t];
        self->drift_squares[t] += (after[t] - before[t]) * (after[t] - before[t]);
    }
}

enum { BY_SCORE, BY_ALIGNMENT, BY_PAIRS, BY_SIZE, CLASSINGS };

/* A number that orders like the bytes, as far as a double can tell them apart. */
static double as_fraction(const uint8_t *bytes)
{
    double value = 0;
    for (int c = LISTED_COLUMNS - 1; c >= 0; c--)
        value = (value + bytes[c]) / 32;
    return value;
}

static double class_of(const listed_state *at, int classing)
{
    if (classing == BY_SCORE)
        return at->score;
    if (classing != BY_SIZE)
        return as_fraction(classing == BY_ALIGNMENT ? at->code.rows : at->code.mates);
    double statistics[STATISTICS];
    measure(at, statistics);
    return 100 * statistics[STATISTIC_COLUMNS] + 10 * statistics[STATISTIC_PAIRS] +
           statistics[STATISTIC_PAGE_TWO];
}

static double chi_square_p_value(const visit_tally *self, const double *classes, size_t *order)
{
    const int count = self->list->count;
    gsl_sort_index(order, classes, 1, (size_t)count);
    double sum = 0;
    double expected = 0;
    double expected_later = self->total;
    int seen = 0;
    int bins = 0;
    for (int k = 0; k < count; k++) {
        expected += self->total * self->probabilities[order[k]];
        expected_later -= self->total * self->probabilities[order[k]];
        seen += self->visits[order[k]];
        if (k + 1 < count && (classes[order[k + 1]] == classes[order[k]] ||
                              min_real(expected, expected_later) < FEWEST_EXPECTED))
            continue;
        sum += (seen - expected) * (seen - expected) / expected;
        bins++;
        expected = seen = 0;
    }
    return bins > 1 ? gsl_cdf_chisq_Q(sum, bins - 1) : 1;
}

double visit_tally_p_value(const visit_tally *self)
{
    const int count = self->list->count;
    double *classes = calloc((size_t)count, sizeof *classes);
    size_t *order = calloc((size_t)count, sizeof *order);
    if (classes == NULL || order == NULL)
        abort();
    double smallest = 1;
    for (int classing = 0; classing < CLASSINGS; classing++) {
        for (int k = 0; k < count; k++)
            classes[k] = class_of(&self->list->states[k], classing);
        smallest = min_real(smallest, chi_square_p_value(self, classes, order));
    }
    for (int t = 0; t < STATISTICS; t++)
        if (self->drift_squares[t] > 0)
            smallest =
                min_real(smallest, erfc(fabs(self->drift[t]) / sqrt(2 * self->drift_squares[t])));
    free(classes);
    free(order);
    return smallest;
}
