/* Tests that moves leave a tiny problem's posterior as it is.
 *
 * Each trial starts from a state drawn from the exact distribution and makes a sweep. If the moves
 * are right the result has that distribution too, whichever states they can reach, and the trials
 * are independent, so p-values are valid. Set EXACTNESS_TRIALS to multiply their number. */
#ifndef BF_TESTS_EXACTNESS_H
#define BF_TESTS_EXACTNESS_H
#include "moves/chain.h"
#include "support/visit_tally.h"

/* Right moves pass above the first p-value, and wrong ones must fall below the second. */
#define EXACT_ABOVE 1e-6
#define WRONG_BELOW 1e-8

typedef struct {
    tiny_problem problem;
    state_list list;
} listed_problem;

listed_problem *listed_problem_create(const char *model_name, const tiny_input *input);
void listed_problem_free(listed_problem *self);

/* Every move of the structure or the alignment. */
#define ALL_MOVES                                                                                  \
    "helix_swap helix_trade pair_edit page_flip page gap_shift base_split window realign "         \
    "clades rows"

/* Gives a model just the named moves, which are separated by blanks, at this effort. */
void use_moves(model *recipe, const char *moves, double effort);

/* A chain with such moves, at the problem's own state. */
markov_chain *exactness_chain(tiny_problem *problem, const char *moves, double effort,
                              uint64_t stream);

/* `usual` times EXACTNESS_TRIALS. */
int exactness_trials(int usual);

/* False with fewer than the usual trials. A wrong move need not show then, so none is tried. */
bool exactness_has_power(void);

/* Puts the chain at a state from the tally's exact distribution, and returns its index. */
int exactness_restart(const visit_tally *tally, markov_chain *chain);

/* The chain's state as an index. Fails the test unless its cached score is the listed one. */
int exactness_locate(const listed_problem *listed, const markov_chain *chain);

typedef struct {
    const char *moves;
    double effort;
    double beta;
    int trials;
    bool without_ratio; /* drop the Hastings ratios */
    bool one_chain;     /* each trial goes on from the last, which tests that all is reached */
} exactness_run;

/* The p-value. Fails the test if the moves hardly ever change the state. */
double exactness_p_value(listed_problem *listed, exactness_run run);

/* Fail the test, naming the run, unless its p-value is as it should be. */
void assert_exact(listed_problem *listed, exactness_run run);
void assert_wrong_without_ratio(listed_problem *listed, exactness_run run);

#endif
