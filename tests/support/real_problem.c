#include "support/real_problem.h"

#include <setjmp.h>
#include <stdarg.h>

#include <cmocka.h>

#include "support/exactness.h"

void real_problem_init(real_problem *self, const char *model_name, const family *sequences,
                       int representatives, const char *moves)
{
    bf_error err;
    assert_int_equal(model_load(model_name, &self->model, &err), BF_OK);
    use_moves(&self->model, moves, 1);
    problem *task = &self->problem;
    *task = (problem){sequences, .model = &self->model, .representatives = representatives};
    assert_int_equal(problem_precompute(task, 1, &err), BF_OK);
    if (self->model.screens_input && representatives < sequences->count) {
        assert_true(task->precomputed.witnesses.sites > 0);
        task->precomputed.witnesses.strength = 0.7; /* as in a deep family */
    }
    assert_int_equal(problem_prepare(task, 1, &err), BF_OK);
    assert_int_equal(chain_create(task->target, 1, 0, &self->chain, &err), BF_OK);
    assert_int_equal(problem_start_chain(task, NULL, self->chain->rng, self->chain, &err), BF_OK);
}

void real_problem_free(real_problem *self)
{
    chain_free(self->chain);
    problem_free(&self->problem);
}
