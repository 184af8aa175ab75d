/* A posterior over a real or simulated family, made as a job makes it. Failures fail the test. */
#ifndef BF_TESTS_REAL_PROBLEM_H
#define BF_TESTS_REAL_PROBLEM_H
#include "mcmc/problem.h"

typedef struct {
    model model;
    problem problem;
    markov_chain *chain; /* at a random start */
} real_problem;

/* `moves` are named between blanks. A model that screens samples `representatives` sequences. It
 * gets errors at the leaves and random weights for the witnesses, whatever was trained. *self must
 * stay where it is. */
void real_problem_init(real_problem *self, const char *model_name, const family *sequences,
                       int representatives, const char *moves);
void real_problem_free(real_problem *self);

#endif
