#include "mcmc/problem.h"

#include <math.h>
#include <omp.h>
#include <stdlib.h>

#include "align/precompute.h"
#include "core/numbers.h"
#include "io/system_limits.h"
#include "mcmc/start_state.h"
#include "posterior/probing.h"
#include "screen/witnesses.h"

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

bf_status problem_of_input(const input *source, const model *prior, unsigned fixed,
                           int representatives, problem *out, bf_error *err)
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
        .representatives = representatives,
        .given = &source->state,
        .given_parts = parts,
        .given_columns = (parts & PART_ALIGNMENT) != 0 ? source->state.alignment.columns : 0,
    };
    return check_fixed(fixed, parts, err);
}

screening_effect problem_screening_effect(const problem *self)
{
    if (!self->model->screens_input || (self->fixed & ~(unsigned)PART_ALIGNMENT) != 0)
        return SCREENING_ADVISES;
    return self->fixed != 0 ? SCREENING_KEEPS_ROWS : SCREENING_CUTS;
}

static workers crew_of(const problem *self, int threads)
{
    return (workers){thread_count(threads), self->watch};
}

bf_status problem_screen(problem *self, int threads, bf_error *err)
{
    selection *families = &self->selection;
    if (families->screening != NULL)
        return BF_OK;
    const screening_request request = {
        problem_screening_effect(self), self->representatives, self->knowledge,
        self->given != NULL ? &self->given->alignment : NULL, crew_of(self, threads)};
    bf_status status = self->screening.sequences == NULL
                           ? screening_find(self->family, &request, &self->screening, err)
                           : BF_OK;
    if (status == BF_OK)
        status = selection_init(families, self->family, self->knowledge, &self->screening, err);
    return status == BF_OK
               ? probing_interpret(self->model, &families->core.part, &families->knowledge, err)
               : status;
}

/* Skips a screening that could only advise. */
static bf_status screen_if_needed(problem *self, int threads, bf_error *err)
{
    const bf_status status =
        self->screening.sequences == NULL && problem_screening_effect(self) == SCREENING_ADVISES
            ? screening_keep_all(self->family, &self->screening, err)
            : BF_OK;
    return status == BF_OK ? problem_screen(self, threads, err) : status;
}

/* Within a factor of 2 for jobs of 5 to 1,000 sequences and 50 to 2,900 nt, on the processor of
 * docs/benchmarks.md. Moves pay for gaps too, and the alignment is at least as wide as the longest
 * sequence. */
double problem_sweep_seconds(const problem *self)
{
    const double microsecond = 1e-6, least_cost = 0.3, overhead = 200;
    const family *core = &self->selection.core.part;
    const double cells = (double)core->count * core->longest;

    return microsecond * max_real(chain_sweep_cost(self->model), least_cost) * (overhead + cells) *
           (1 + core->count / 1000.0) * (1 + core->longest / 10000.0);
}

bf_status problem_precompute(problem *self, int threads, bf_error *err)
{
    bf_status status = screen_if_needed(self, threads, err);
    if (status != BF_OK || self->precomputed.sequences != NULL)
        return status;
    const family *core = &self->selection.core.part;
    status = precompute(core, &self->selection.knowledge, crew_of(self, threads),
                        &self->precomputed, err);
    return status == BF_OK
               ? witnesses_add(&self->selection, crew_of(self, threads), &self->precomputed, err)
               : status;
}

bf_status problem_prepare(problem *self, int threads, bf_error *err)
{
    const bool needs_precomputed = model_needs_precomputed(self->model);
    const bf_status status = needs_precomputed ? problem_precompute(self, threads, err)
                                               : screen_if_needed(self, threads, err);
    if (status != BF_OK)
        return status;
    const target_options options = {
        .model = self->model,
        .family = &self->selection.core.part,
        .precomputed = needs_precomputed ? &self->precomputed : NULL,
        .knowledge = &self->selection.knowledge,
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
    selection_free(&self->selection);
    screening_free(&self->screening);
}

bf_status problem_start_chain(const problem *self, const embedding *given, gsl_rng *rng,
                              markov_chain *chain, bf_error *err)
{
    const target *posterior = self->target;
    const embedding *core = given != NULL ? given : &self->selection.core;
    start_options options = {posterior->family,
                             &self->precomputed,
                             posterior->knowledge,
                             NULL,
                             self->given_parts & (core->has_reversed ? PART_TREE : PART_ALL),
                             self->watch};
    state first = {0}, room = {0};
    bf_status status = options.given_parts != 0
                           ? embedding_restrict(core, self->given, &room, &options.given, err)
                           : BF_OK;
    if (status == BF_OK)
        status = state_init(&first, posterior->family->count, posterior->max_columns, err);
    if (status == BF_OK)
        status = start_state(&options, rng, &first, err);
    if (status == BF_OK)
        status = chain_start(chain, &first, err);
    state_free(&first);
    state_free(&room);
    return status;
}

int thread_count(int asked)
{
    if (asked > 0)
        return asked;
    const double quota = getenv("OMP_NUM_THREADS") == NULL ? group_processors(OWN_GROUP) : INFINITY;
    return (int)min_real(omp_get_max_threads(), ceil(quota));
}
