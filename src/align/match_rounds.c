#include "align/match_rounds.h"

#include "align/guide_tree.h"
#include "align/pairwise/match_features.h"
#include "align/pairwise/neighbours.h"
#include "align/pairwise/pair_match.h"
#include "align/pairwise/pairings.h"
#include "core/numbers.h"

enum { ROUNDS_BEFORE_TREE = 2 };
/* The threads' tables may together hold this many times what one long sequence needs. */
enum { LONG_SEQUENCE = 1700, LONG_THREADS = 3 };

/* The stages are the folding, and then each round. */
static bool go_on(const matcher *self, int stage, int done, int count)
{
    return watch_go_on(self->crew.watch, (stage + (double)done / count) / (MATCH_ROUNDS + 1));
}

static bf_status fold_all(matcher *self, bf_error *err)
{
    pool memory = {0};
    turner *energies = POOL_NEW(&memory, turner, 1);
    bf_status status = energies == NULL ? error_memory(err) : turner_load(energies, err);
    bool ok = true;
    if (status == BF_OK) {
#pragma omp parallel for schedule(dynamic) num_threads(self->crew.threads) reduction(&& : ok)
        for (int s = 0; s < self->family->count; s++)
            ok = ok && go_on(self, 0, s, self->family->count) && pairings_fold(self, s, energies);
    }
    pool_free(&memory);
    return ok ? status : watch_failure(self->crew.watch, err);
}

static bf_status describe_all(matcher *self, bf_error *err)
{
    bool ok = true;
#pragma omp parallel num_threads(self->crew.threads) reduction(&& : ok)
    {
        strip_builder builder;
        ok = strip_builder_init(&builder, self->family->longest);
#pragma omp for schedule(dynamic)
        for (int s = 0; s < self->family->count; s++)
            ok =
                ok && watch_go_on(self->crew.watch, -1) && match_features_update(self, s, &builder);
        strip_builder_free(&builder);
    }
    return ok ? BF_OK : watch_failure(self->crew.watch, err);
}

static int affordable_threads(const family *sequences, int threads)
{
    const int length = min_int(sequences->longest, LONG_SEQUENCE);
    return clamp_int(threads, 1, LONG_THREADS * LONG_SEQUENCE * LONG_SEQUENCE / (length * length));
}

bf_status matcher_init(matcher *self, const family *sequences, const knowledge *known, workers crew,
                       bf_error *err)
{
    const int count = sequences->count;
    *self = (matcher){.family = sequences,
                      .knowledge = known,

                      .crew = {affordable_threads(sequences, crew.threads), crew.watch}};
    self->sequences = POOL_NEW(&self->memory, matched_sequence, count);
    self->comparisons =
        POOL_NEW(&self->memory, comparison, count * (MAX_HUBS + NEAREST + CIRCULAR_ORDERS));
    self->comparison_of = POOL_NEW(&self->memory, int, count *count);
    if (self->memory.failed)
        return error_memory(err);
    for (int s = 0; s < count; s++)
        self->sequences[s].weight = 1.0 / count;
    bf_status status = neighbours_choose(self, err);
    if (status == BF_OK)
        status = fold_all(self, err);
    return status == BF_OK ? describe_all(self, err) : status;
}

static bool match_pair(pair_match *work, comparison *pair, const round_weights *weights)
{
    if (!pair_match_prepare(work, pair))
        return false;
    pair_match_score(work, weights);
    pair_hmm_run(&work->hmm);
    if (work->hmm.out_of_range) {
        pair_match_score(work, weights);
        pair_hmm_run_wide(&work->hmm);
    }
    return pair_match_collect(work, &pair->next);
}

/* The square of the mean probability that two sequences' first, or last, residues match. */
static double mean_flushness(const matcher *self)
{
    double mean = 0;
    for (int k = 0; k < self->comparison_count; k++) {
        const sparse_matrix *from = self->comparisons[k].now.from;
        mean += (sparse_at(from, 0, 0) + sparse_at(from, from[0].rows - 1, from[1].rows - 1)) /
                (2.0 * self->comparison_count);
    }
    return mean * mean;
}

bf_status matcher_advance(matcher *self, const round_weights *weights, bf_error *err)
{
    bool ok = true;
#pragma omp parallel num_threads(self->crew.threads) reduction(&& : ok)
    {
        pair_match work;
        ok = pair_match_init(&work, self, false);
#pragma omp for schedule(dynamic)
        for (int k = 0; k < self->comparison_count; k++)
            ok = ok && go_on(self, self->rounds_done + 1, k, self->comparison_count) &&
                 match_pair(&work, &self->comparisons[k], weights);
        pair_match_free(&work);
    }
    for (int k = 0; k < self->comparison_count; k++) {
        comparison *pair = &self->comparisons[k];
        pool_free(&pair->now.memory);
        pair->now = pair->next;
        pair->next = (match_result){0};
        /* Only after the last round's matrices are freed, to keep peak memory low. */
        pair->now.from[1] = sparse_transpose(
            &pair->now.from[0], self->family->sequences[pair->b].length, &pair->now.memory);
        ok = ok && !pair->now.memory.failed;
    }
    if (!ok)
        return watch_failure(self->crew.watch, err);

    self->flushness = mean_flushness(self);

    const bf_status status =
        ++self->rounds_done == ROUNDS_BEFORE_TREE ? guide_tree_build(self, err) : BF_OK;
    return status == BF_OK ? describe_all(self, err) : status;
}

bf_status matcher_run(matcher *self, bf_error *err)
{
    bf_status status = BF_OK;
    for (int round = 0; round < MATCH_ROUNDS && status == BF_OK; round++) {
        round_weights weights;
        status = round_weights_load(&weights, round, err);
        if (status == BF_OK)
            status = matcher_advance(self, &weights, err);
    }
    return status;
}
