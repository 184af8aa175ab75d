/* Judges whether independent visits follow the exact probabilities of a list of states. */
#ifndef BF_TESTS_VISIT_TALLY_H
#define BF_TESTS_VISIT_TALLY_H
#include <gsl/gsl_randist.h>

#include "support/state_list.h"

enum { STATISTIC_COLUMNS, STATISTIC_PAIRS, STATISTIC_PAGE_TWO, STATISTIC_SCORE, STATISTICS };

typedef struct {
    const state_list *list;
    double *probabilities;
    gsl_ran_discrete_t *sampler;
    int *visits;
    int total;
    int moved; /* visits that ended in another state than they began in */
    double drift[STATISTICS];
    double drift_squares[STATISTICS];
} visit_tally;

void visit_tally_init(visit_tally *self, const state_list *list, double beta);
void visit_tally_free(visit_tally *self);

/* A state from the exact distribution. */
int visit_tally_draw(const visit_tally *self, gsl_rng *rng);

void visit_tally_add(visit_tally *self, int from, int to);

/* The smallest p-value of eight tests. Four are chi-square tests of the visits, with the states
 * classed by score, alignment, pairs and size. Four ask whether a statistic drifted from `from` to
 * `to`, which shows a bias in a move that seldom changes the state. */
double visit_tally_p_value(const visit_tally *self);

#endif
