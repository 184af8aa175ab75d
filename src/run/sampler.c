#include "run/sampler.h"

#include "core/numbers.h"
#include "core/parallel.h"
#include "store/snapshot.h"

static bf_status each_run(sampler *self, parallel_work work, void *context, bf_error *err)
{
    return parallel_each(self->run_count, self->threads, work, context, err);
}

static bf_status refuse_foreign(const sampler *self, bf_error *err)
{
    const path_text path = path_join(self->directory, CHECKPOINT_FILE);
    return error_at(err, path.text, 0,
                    "the checkpoint belongs to another job; put back this folder's own, or start "
                    "again with --force");
}

typedef struct {
    sampler *sampler;
    const checkpoint *saved;
} beginning;

static bf_status begin_run(void *context, int index, bf_error *err)
{
    const beginning *from = context;
    const sampler *self = from->sampler;
    const problem *task = &self->setup->problem;
    const run_plan *plan = &self->setup->plan;
    live_run *run = &self->runs[index];
    run->files = (sample_files){self->directory, index, task->family, {0}};
    bf_status status = ladder_init(&run->ladder, task->target, &task->reduction.core, plan->chains,
                                   plan->seed, index, err);
    if (status != BF_OK)
        return status;
    if (from->saved == NULL) {
        status = problem_start_chain(task, run->ladder.rng, run->ladder.chains[0], err);
        return status == BF_OK ? ladder_spread_start(&run->ladder, err) : status;
    }
    if (!snapshot_restore(&from->saved->runs[index], &run->ladder))
        return refuse_foreign(self, err);
    run->sizes = from->saved->runs[index].sizes;
    return sample_files_check(&run->files, self->thin, &run->sizes, err);
}

bf_status sampler_init(sampler *self, const char *directory, const setup *job, int threads,
                       const checkpoint *saved, bf_error *err)
{
    const run_plan *plan = &job->plan;
    *self = (sampler){
        .directory = directory,
        .setup = job,
        .threads = min_int(thread_count(threads), plan->runs * plan->chains),
        .done = saved != NULL ? saved->done : 0,
        .thin = saved != NULL ? saved->thin : (uint64_t)plan->thin,
    };
    if (saved != NULL && (saved->identity != setup_identity(job) ||
                          saved->run_count != plan->runs || saved->chain_count != plan->chains ||
                          saved->tree_chains != tree_chain_is_needed(job->problem.target,
                                                                     &job->problem.reduction.core)))
        return refuse_foreign(self, err);
    self->runs = POOL_NEW(&self->memory, live_run, plan->runs);
    if (self->runs == NULL)
        return error_memory(err);
    self->run_count = plan->runs;
    return each_run(self, begin_run, &(beginning){self, saved}, err);
}

void sampler_free(sampler *self)
{
    for (int r = 0; r < self->run_count; r++) {
        bf_error ignored;
        sample_files_close(&self->runs[r].files, &ignored);
        ladder_free(&self->runs[r].ladder);
        state_free(&self->runs[r].room);
    }
    pool_free(&self->memory);
    *self = (sampler){0};
}

bf_status sampler_open(sampler *self, bf_error *err)
{
    bf_status status = BF_OK;
    for (int r = 0; r < self->run_count && status == BF_OK; r++)
        status = sample_files_open(&self->runs[r].files, self->thin, &self->runs[r].sizes, err);
    return status;
}

bf_status sampler_close(sampler *self, bf_error *err)
{
    bf_status status = BF_OK;
    for (int r = 0; r < self->run_count && status == BF_OK; r++)
        status = sample_files_close(&self->runs[r].files, err);
    return status;
}

uint64_t sampler_samples(const sampler *self)
{
    return self->done < TUNING_SWEEPS ? 0 : (self->done - TUNING_SWEEPS) / self->thin + 1;
}

typedef struct {
    sampler *sampler;
    uint64_t until;
} stretch;

static bf_status record_sample(const sampler *self, live_run *run, uint64_t number, bf_error *err)
{
    state_scores scores;
    const state *at = NULL;
    bf_status status = ladder_sample(&run->ladder, &at, &scores, err);
    if (status != BF_OK)
        return status;
    const trace_row row = trace_row_of(number, at, &scores);
    status = embedding_expand(&self->setup->problem.reduction.members, at, COLUMNS_SHARED,
                              &run->room, &at, err);
    if (status == BF_OK)
        sample_files_add(&run->files, at, &row);
    return status;
}

static bf_status advance_run(void *context, int index, bf_error *err)
{
    const stretch *work = context;
    const sampler *self = work->sampler;
    live_run *run = &self->runs[index];
    bf_status status = BF_OK;
    for (uint64_t done = self->done; done < work->until && status == BF_OK;) {
        status = ladder_sweep(&run->ladder, done++, self->threads > self->run_count, err);
        if (status == BF_OK && done >= TUNING_SWEEPS && (done - TUNING_SWEEPS) % self->thin == 0)
            status = record_sample(self, run, done - TUNING_SWEEPS, err);
    }
    return status == BF_OK ? sample_files_flush(&run->files, err) : status;
}

bf_status sampler_advance(sampler *self, uint64_t sweeps, const work_watch *watch, bf_error *err)
{
    for (int r = 0; r < self->run_count; r++)
        ladder_watch(&self->runs[r].ladder, watch);
    const bf_status status =
        each_run(self, advance_run, &(stretch){self, self->done + sweeps}, err);
    self->done += sweeps;
    return status;
}

bf_status sampler_take_back(sampler *self, uint64_t sweeps, bf_error *err)
{
    self->done -= sweeps;
    const bf_status status = sampler_close(self, err);
    return status == BF_OK ? sampler_open(self, err) : status;
}

static bf_status write_checkpoint(const sampler *self, bf_error *err)
{
    checkpoint saved = {
        .identity = setup_identity(self->setup),
        .done = self->done,
        .thin = self->thin,
        .run_count = self->run_count,
        .chain_count = self->setup->plan.chains,
        .tree_chains = self->runs[0].ladder.trees.chain != NULL,
    };
    const int each = saved.chain_count + saved.tree_chains;
    saved.runs = POOL_NEW(&saved.memory, saved_run, self->run_count);
    saved_chain *chains = POOL_NEW(&saved.memory, saved_chain, self->run_count * each);
    bf_status status = saved.memory.failed ? error_memory(err) : BF_OK;
    for (int r = 0; r < self->run_count && status == BF_OK; r++) {
        saved.runs[r].sizes = self->runs[r].sizes;
        saved.runs[r].chains = chains + r * each;
        snapshot_take(&self->runs[r].ladder, &saved.runs[r]);
    }
    if (status == BF_OK)
        status = checkpoint_write(self->directory, &saved, err);
    checkpoint_free(&saved);
    return status;
}

static bf_status sync_run(void *context, int index, bf_error *err)
{
    live_run *run = &((sampler *)context)->runs[index];
    return sample_files_sync(&run->files, &run->sizes, err);
}

bf_status sampler_save(sampler *self, bf_error *err)
{
    const bf_status status = each_run(self, sync_run, self, err);
    return status == BF_OK ? write_checkpoint(self, err) : status;
}

static bf_status halve_run(void *context, int index, bf_error *err)
{
    const sampler *self = context;
    return sample_files_halve(&self->runs[index].files, self->thin, &self->runs[index].sizes, err);
}

bf_status sampler_halve(sampler *self, bf_error *err)
{
    self->thin *= 2;
    bf_status status = sampler_close(self, err);
    if (status == BF_OK)
        status = each_run(self, halve_run, self, err);
    folder_sync(self->directory);
    if (status == BF_OK)
        status = write_checkpoint(self, err);
    return status == BF_OK ? sampler_open(self, err) : status;
}
