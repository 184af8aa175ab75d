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

chain *exactness_chain(tiny_problem *problem, const char *moves, double effort, uint64_t stream)
{
    chain *walker;
    bf_error err;
    use_moves(&problem->model, moves, effort);
    assert_int_equal(chain_create(problem->target, 1, stream, &walker, &err), BF_OK);
    chain_load(walker, &problem->state);
    return walker;
}

int exactness_trials(int usual)
{
    const char *factor = getenv("EXACTNESS_TRIALS");
    return factor != NULL ? (int)(usual * strtod(factor, NULL)) : usual;
}

int exactness_restart(const visit_tally *tally, chain *walker)
{
    const int index = visit_tally_draw(tally, walker->rng);
    state_list_get(tally->list, index, &walker->state);
    chain_load(walker, &walker->state);
    return index;
}

int exactness_locate(const listed_problem *listed, const chain *walker)
{
    const int index = state_list_find(&listed->list, &walker->state);
    assert_true(fabs(chain_heated(walker) - listed->list.states[index].score) < 1e-9);
    return index;
}

double exactness_p_value(listed_problem *listed, exactness_run run)
{
    chain *walker = exactness_chain(&listed->problem, run.moves, run.effort, 0);
    walker->beta = run.beta;
    walker->hastings_power = run.without_ratio ? 0 : 1;
    visit_tally tally;
    visit_tally_init(&tally, &listed->list, run.beta);
    for (int left = exactness_trials(run.trials); left > 0; left--) {
        const int from =
            run.one_chain ? exactness_locate(listed, walker) : exactness_restart(&tally, walker);
        chain_sweep(walker);
        visit_tally_add(&tally, from, exactness_locate(listed, walker));
    }
    const double p_value = visit_tally_p_value(&tally);
    print_message("%s, %d states, %s, beta %g%s: %d of %d trials moved, p = %.2g\n",
                  listed->problem.model.name, listed->list.count, run.moves, run.beta,
                  run.without_ratio ? ", no ratio" : "", tally.moved, tally.total, p_value);
    assert_true(run.without_ratio || tally.moved > tally.total / 20);
    visit_tally_free(&tally);
    chain_free(walker);
    return p_value;
}

void assert_exact(listed_problem *listed, exactness_run run)
{
    assert_true(exactness_p_value(listed, run) > EXACT_ABOVE);
}

void assert_wrong_without_ratio(listed_problem *listed, exactness_run run)
{
    run.without_ratio = true;
    assert_true(exactness_p_value(listed, run) < WRONG_BELOW);
}
