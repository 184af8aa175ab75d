#include "mcmc/problem.h"

#include <omp.h>

#include "align/precompute.h"
#include "core/numbers.h"
#include "mcmc/start_state.h"

static bf_status check_fixed(unsigned fixed, unsigned given, bf_error *err)
{
    static const struct {
        unsigned part;
        const char *advice;
    } needs[] = {
        {PART_ALIGNMENT, "--fix alignment needs aligned input, with rows of one width"},
        {PART_STRUCTURE, "--fix structure needs aligned input and its consensus structure, as "
                         "'#=GC SS_cons' or with --structure"},
        {PART_TOPOLOGY, "--fix tree and --fix topology need a tree, as '#=GF NH' or with --tree"},
        {PART_LENGTHS,
         "--fix tree needs a tree with all its edge lengths; --fix topology does not"},
    };
    for (int k = 0; k < COUNT_OF(needs); k++)
        if ((fixed & ~given & needs[k].part) != 0)
            return error_set(err, BF_ERR_INPUT, "%s", needs[k].advice);
    return BF_OK;
}

bf_status problem_of_input(const input *source, const model *prior, unsigned fixed, problem *out,
                           bf_error *err)
{
    unsigned parts = (unsigned)source->given;
    /* Sequences that merely have one length are not aligned. */
    if (!source->gapped && (parts & PART_STRUCTURE) == 0 && (fixed & PART_ALIGNMENT) == 0)
        parts &= ~(unsigned)PART_ALIGNMENT;
    *out = (problem){
        .family = &source->family,
        .knowledge = &source->knowledge,
        .model = prior,
        .fixed = fixed,
        .given = &source->state,
        .given_parts = parts,
        .given_columns = (parts & PART_ALIGNMENT) != 0 ? source->state.alignment.columns : 0,
    };
    return check_fixed(fixed, parts, err);
}

bf_status problem_precompute(problem *self, int threads, bf_error *err)
{
    if (self->precomputed.sequences != NULL)
        return BF_OK;
    return precompute(self->family, self->knowledge, thread_count(threads), &self->precomputed,
                      err);
}

bf_status problem_prepare(problem *self, int threads, bf_error *err)
{
    const bool needs_precomputed = model_needs_precomputed(self->model);
    const bf_status status = needs_precomputed ? problem_precompute(self, threads, err) : BF_OK;
    if (status != BF_OK)
        return status;
    const target_options options = {
        .model = self->model,
        .family = self->family,
        .precomputed = needs_precomputed ? &self->precomputed : NULL,
        .knowledge = self->knowledge,
        .fixed = self->fixed,
        .given_columns = self->given_columns,
    };
    target_free(self->target);
    return target_create(&options, &self->target, err);
}

void problem_free(problem *self)
{
    target_free(self->target);
    self->target = NULL;
    precomputed_free(&self->precomputed);
}

bf_status problem_start_chain(const problem *self, gsl_rng *rng, markov_chain *chain, bf_error *err)
{
    const start_options options = {self->family, &self->precomputed, self->knowledge, self->given,
                                   self->given_parts};
    state first;
    bf_status status = state_init(&first, self->family->count, self->target->max_columns, err);
    if (status == BF_OK)
        status = start_state(&options, rng, &first, err);
    if (status == BF_OK)
        status = chain_start(chain, &first, err);
    state_free(&first);
    return status;
}

int thread_count(int asked)
{
    return asked > 0 ? asked : omp_get_max_threads();
}
