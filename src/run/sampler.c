#include "run/sampler.h"

#include "core/numbers.h"
#include "core/parallel.h"
#include "store/snapshot.h"

static bf_status each_run(sampler *self, parallel_work work, void *context, bf_error *err)
{
    return parallel_each(self->run_count, self->threads, work, context, err);
}

typedef struct {
    sampler *sampler;
    run_origin origin;
} beginning;

static bf_status start_run(const problem *task, const last_states *earlier, int index, ladder *run,
                           bf_error *err)
{
    const state *last = earlier != NULL && earlier->count > 0 ? &earlier->of_run[index] : NULL;
    problem own = *task; /* borrows all but the start */
    state start;
    if (last != NULL) {
        start = *last;
        own.given = &start;
        own.given_parts = PART_ALL;
        /* A fixed tree that is named again holds as today's reader takes it. */
        if (task->given != NULL && (task->fixed & PART_TOPOLOGY) != 0) {
            start.tree = task->given->tree;
            own.given_parts = (PART_ALL & ~PART_TREE) | task->given_parts;
        }
    }
    const bool is_of_core = last != NULL && earlier->are_of_core;
    const bf_status status = problem_start_chain(
        &own, is_of_core ? &(embedding){.is_identity = true} : NULL, run->rng, run->chains[0], err);
    if (status == BF_OK)
        ladder_spread_start(run);
    return status;
}

static bf_status begin_run(void *context, int index, bf_error *err)
{
    const beginning *from = context;
    const sampler *self = from->sampler;
    const problem *task = &self->setup->problem;
    const run_plan *plan = &self->setup->plan;
    live_run *run = &self->runs[index];
    run->files = (sample_files){self->directory, index, &task->selection.recorded, {0}};
    bf_status status =
        ladder_init(&run->ladder, task->target, plan->chains, plan->seed, index, err);
    if (status != BF_OK)
        return status;
    const checkpoint *saved = from->origin.saved;
    if (saved == NULL)
        return start_run(task, from->origin.earlier, index, &run->ladder, err);
    if (!snapshot_restore(&saved->runs[index], &run->ladder))
        return checkpoint_refuse_foreign(self->directory, err);
    run->sizes = saved->runs[index].sizes;
    return sample_files_check(&run->files, self->thin, &run->sizes, err);
}

bf_status sampler_init(sampler *self, const char *directory, const setup *job, int threads,
                       run_origin origin, bf_error *err)
{
    const checkpoint *saved = origin.saved;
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
                          saved->tree_chains != tree_chain_is_needed(job->problem.target)))
        return checkpoint_refuse_foreign(directory, err);
    self->runs = POOL_NEW(&self->memory, live_run, plan->runs);
    if (self->runs == NULL)
        return error_memory(err);
    self->run_count = plan->runs;
    return each_run(self, begin_run, &(beginning){self, origin}, err);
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
    const state *at = ladder_sample(&run->ladder, &scores);
    const trace_row row = trace_row_of(number, at, &scores);
    const bf_status status =
        embedding_expand(&self->setup->problem.selection.core_in_files, at, &run->room, &at, err);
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
        ladder_sweep(&run->ladder, done++, self->threads > self->run_count);
        if (done >= TUNING_SWEEPS && (done - TUNING_SWEEPS) % self->thin == 0)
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

static bf_status write_checkpoint(const sampler *self, const char *draft, bf_error *err)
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
        status = checkpoint_write(draft, &saved, err);
    checkpoint_free(&saved);
    return status;
}

bf_status sampler_write_start(const sampler *self, const char *draft, bf_error *err)
{
    bf_status status = write_checkpoint(self, draft, err);
    for (int r = 0; r < self->run_count && status == BF_OK; r++)
        status = sample_files_create(draft, r, err);
    return status;
}

static bf_status update_checkpoint(const sampler *self, bf_error *err)
{
    path_text draft;
    bf_status status = folder_draft(self->directory, &draft, err);
    if (status == BF_OK)
        status = write_checkpoint(self, draft.text, err);
    return status == BF_OK ? folder_update(self->directory, CHECKPOINT_FILE, err) : status;
}

static bf_status sync_run(void *context, int index, bf_error *err)
{
    live_run *run = &((sampler *)context)->runs[index];
    return sample_files_sync(&run->files, &run->sizes, err);
}

bf_status sampler_save(sampler *self, bf_error *err)
{
    const bf_status status = each_run(self, sync_run, self, err);
    return status == BF_OK ? update_checkpoint(self, err) : status;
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
    if (status == BF_OK)
        status = update_checkpoint(self, err);
    return status == BF_OK ? sampler_open(self, err) : status;
}
