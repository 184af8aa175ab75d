#include "run/anneal.h"

#include <gsl/gsl_statistics_double.h>
#include <math.h>

#include "core/numbers.h"
#include "core/pages.h"
#include "core/parallel.h"
#include "run/memory_need.h"
#include "screen/findings.h"
#include "summary/expansion.h"

enum { SETTLING_SWEEPS = 6, PILOT_SWEEPS = 10 };
static const double LOWEST_BETA = 0.8; /* below this, real helices melt */
static const double FINAL_BETA = 4;

typedef struct {
    const problem *task;
    const anneal_options *options;
    anneal_result *found; /* by each run */
} search;

static void sweep_and_keep_best(markov_chain *chain, anneal_result *best)
{
    chain_sweep(chain);
    if (chain->scores.posterior > best->scores.posterior) {
        state_copy(&best->state, &chain->state);
        best->scores = chain->scores;
    }
}

/* The mean score falls by its variance for each unit that beta falls. So 1 - 1 / sd is the beta
 * whose usual states lie one standard deviation below those of the posterior. */
static double find_start_beta(markov_chain *chain, anneal_result *best)
{
    for (int k = 0; k < SETTLING_SWEEPS; k++) {
        sweep_and_keep_best(chain, best);
        chain_tune(chain, k);
    }
    double scores[PILOT_SWEEPS];
    for (int k = 0; k < PILOT_SWEEPS; k++) {
        sweep_and_keep_best(chain, best);
        scores[k] = chain_heated(chain);
    }
    const double spread = gsl_stats_sd(scores, 1, PILOT_SWEEPS);
    return spread > 0 ? max_real(1 - 1 / spread, LOWEST_BETA) : LOWEST_BETA;
}

static void cool(markov_chain *chain, int sweeps, anneal_result *best)
{
    state_copy(&best->state, &chain->state);
    best->scores = chain->scores;
    const double start = find_start_beta(chain, best);
    best->start_temperature = 1 / start;
    for (int k = 1; k <= sweeps; k++) {
        /* Cubed, to spend most sweeps near beta 1, where helices can still move. */
        chain->beta = start * pow(FINAL_BETA / start, pow((double)k / sweeps, 3));
        sweep_and_keep_best(chain, best);
    }
}

/* The first run starts from the best guess, and the others apart. */
static bf_status anneal_once(void *context, int run, bf_error *err)
{
    const search *self = context;
    const target *posterior = self->task->target;
    anneal_result *best = &self->found[run];
    markov_chain *chain = NULL;
    bf_status status = chain_create(posterior, self->options->seed, (uint64_t)run, &chain, err);
    if (status == BF_OK)
        status = state_init(&best->state, posterior->family->count, posterior->max_columns, err);
    if (status == BF_OK)
        status = problem_start_chain(self->task, NULL, run > 0 ? chain->rng : NULL, chain, err);
    if (status == BF_OK)
        cool(chain, self->options->sweeps, best);
    chain_free(chain);
    return status;
}

static bf_status describe(const problem *task, int threads, anneal_result *best, bf_error *err)
{
    const family *sequences = task->target->family;
    summary_options options = summary_defaults();
    options.fixed = (int)task->fixed | PART_ALIGNMENT;
    options.knowledge = task->target->knowledge;
    tally *counts = NULL;
    summary core = {0};
    bf_status status = tally_create(sequences, TALLY_FOR_SUMMARY, &counts, err);
    if (status == BF_OK)
        status = tally_add(counts, &best->state, err);
    if (status == BF_OK)
        status = summary_build(counts, &options, &core, err);
    int pages = 0;
    if (status == BF_OK && !task->target->has_pages)
        status = pages_largest_first(&best->state.structure, &pages, err);
    if (status == BF_OK) { /* the state's own pairs are reported, not the decoded ones */
        structure_copy(&core.consensus, &best->state.structure);
        status = summary_expand(&core, &task->selection, &options, (workers){.threads = threads},
                                &best->members, &best->summary, err);
    }
    summary_free(&core);
    tally_free(counts);
    return status;
}

bf_status anneal(problem *task, const anneal_options *options, anneal_result *out, bf_error *err)
{
    *out = (anneal_result){0};
    const int threads = min_int(thread_count(options->threads), options->runs);
    pool memory = {0};
    search self = {task, options, POOL_NEW(&memory, anneal_result, options->runs)};
    if (self.found == NULL)
        return error_memory(err);
    bf_status status = memory_check(task, threads, 1, options->threads, err);
    if (status == BF_OK)
        status = problem_screen(task, options->threads, err);
    if (status == BF_OK)
        findings_warn(&task->screening, task->family, options->warnings);
    if (status == BF_OK)
        status = problem_precompute(task, options->threads, err);
    if (status == BF_OK)
        status = problem_prepare(task, options->threads, err);
    if (status == BF_OK)
        status = parallel_each(options->runs, threads, anneal_once, &self, err);
    int best = 0;
    for (int run = 1; run < options->runs; run++)
        if (self.found[run].scores.posterior > self.found[best].scores.posterior)
            best = run;
    for (int run = 0; run < options->runs; run++) {
        if (status == BF_OK && run == best)
            *out = self.found[run];
        else
            state_free(&self.found[run].state);
    }
    pool_free(&memory);
    return status == BF_OK ? describe(task, thread_count(options->threads), out, err) : status;
}

void anneal_result_free(anneal_result *self)
{
    state_free(&self->state);
    summary_free(&self->members);
    summary_free(&self->summary);
}
