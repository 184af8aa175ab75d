#include "support/exactness.h"

#include <math.h>
#include <setjmp.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include <cmocka.h>

listed_problem *listed_problem_create(const char *model_name, const tiny_input *input)
{
    listed_problem *self = malloc(sizeof *self);
    assert_non_null(self);
    tiny_problem_init(&self->problem, model_name, input);
    state_list_init(&self->list, &self->problem);
    return self;
}

void listed_problem_free(listed_problem *self)
{
    state_list_free(&self->list);
    tiny_problem_free(&self->problem);
    free(self);
}

void use_moves(model *recipe, const char *moves, double effort)
{
    for (recipe->move_count = 0; *moves != '\0'; moves += strspn(moves, " ")) {
        model_move *next = &recipe->moves[recipe->move_count++];
        const int length = (int)strcspn(moves, " ");
        snprintf(next->name, sizeof next->name, "%.*s", length, moves);
        next->effort = effort;
        moves += length;
    }
}

markov_chain *exactness_chain(tiny_problem *problem, const char *moves, double effort,
                              uint64_t stream)
{
    markov_chain *chain;
    bf_error err;
    use_moves(&problem->model, moves, effort);
    assert_int_equal(chain_create(problem->target, 1, stream, &chain, &err), BF_OK);
    chain_load(chain, &problem->state);
    return chain;
}

static double trial_factor(void)
{
    const char *factor = getenv("EXACTNESS_TRIALS");
    return factor != NULL ? strtod(factor, NULL) : 1;
}

int exactness_trials(int usual)
{
    return (int)(usual * trial_factor());
}

bool exactness_has_power(void)
{
    return trial_factor() >= 1;
}

int exactness_restart(const visit_tally *tally, markov_chain *chain)
{
    const int index = visit_tally_draw(tally, chain->rng);
    state_list_get(tally->list, index, &chain->state);
    chain_load(chain, &chain->state);
    return index;
}

int exactness_locate(const listed_problem *listed, const markov_chain *chain)
{
    const int index = state_list_find(&listed->list, &chain->state);
    assert_true(fabs(chain_heated(chain) - listed->list.states[index].score) < 1e-9);
    return index;
}

double exactness_p_value(listed_problem *listed, exactness_run run)
{
    markov_chain *chain = exactness_chain(&listed->problem, run.moves, run.effort, 0);
    chain->beta = run.beta;
    chain->hastings_power = run.without_ratio ? 0 : 1;
    visit_tally tally;
    visit_tally_init(&tally, &listed->list, run.beta);
    for (int left = exactness_trials(run.trials); left > 0; left--) {
        const int from =
            run.one_chain ? exactness_locate(listed, chain) : exactness_restart(&tally, chain);
        chain_sweep(chain);
        visit_tally_add(&tally, from, exactness_locate(listed, chain));
    }
    const double p_value = visit_tally_p_value(&tally);
    print_message("%s, %d states, %s, beta %g%s: %d of %d trials moved, p = %.2g\n",
                  listed->problem.model.name, listed->list.count, run.moves, run.beta,
                  run.without_ratio ? ", no ratio" : "", tally.moved, tally.total, p_value);
    assert_true(run.without_ratio || tally.moved > tally.total / 20);
    visit_tally_free(&tally);
    chain_free(chain);
    return p_value;
}

void assert_exact(listed_problem *listed, exactness_run run)
{
    assert_true(exactness_p_value(listed, run) > EXACT_ABOVE);
}

void assert_wrong_without_ratio(listed_problem *listed, exactness_run run)
{
    run.without_ratio = true;
    if (exactness_has_power())
        assert_true(exactness_p_value(listed, run) < WRONG_BELOW);
}
