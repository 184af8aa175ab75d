#include "support/real_problem.h"

#include <math.h>
#include <setjmp.h>
#include <stdarg.h>
#include <string.h>

#include <cmocka.h>

#include "support/exactness.h"

static void switch_on_witnesses(model *self)
{
    const model_term *entry = model_find_term(self, term_named("pairs"));
    assert_non_null(entry);
    double *weight = self->weights + entry->first_weight;
    int changed = 0;
    for (const term_parameter *each = entry->term->parameters; each->name != NULL;
         weight += each++->count)
        for (int k = 0; k < each->count; k++)
            if (strstr("knot_covariation excess canonical ", each->name) != NULL)
                weight[k] = 0.3 * sin(++changed);
    assert_int_equal(changed, COVARIATION_LEVELS + EXCESS_LEVELS + CANONICAL_LEVELS - 1);
}

void real_problem_init(real_problem *self, const char *model_name, const family *sequences,
                       int representatives, const char *moves)
{
    bf_error err;
    assert_int_equal(model_load(model_name, &self->model, &err), BF_OK);
    use_moves(&self->model, moves, 1);
    if (self->model.screens_input) {
        self->model.substitution.error = 0.05;
        switch_on_witnesses(&self->model);
    }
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
