/* A job's runs, which advance in step, with their files and their checkpoint. What they write
 * depends neither on the threads nor on how the sweeps are divided among calls. */
#ifndef BF_RUN_SAMPLER_H
#define BF_RUN_SAMPLER_H
#include "run/restart.h"

typedef struct {
    ladder ladder;
    sample_files files;
    state room;       /* for a sample with its flanks and outliers */
    file_sizes sizes; /* at the last checkpoint */
} live_run;

typedef struct {
    const char *directory;
    const setup *setup;
    int threads;
    int run_count;
    live_run *runs;
    uint64_t done; /* sweeps of each run, tuning included */
    uint64_t thin;
    pool memory;
} sampler;

/* Where runs begin: at a checkpoint, else at the last states of an earlier job, else apart. */
typedef struct {
    const checkpoint *saved;
    const last_states *earlier;
} run_origin;

/* Changes no file. The setup's problem is prepared. Call sampler_free even on failure. */
bf_status sampler_init(sampler *self, const char *directory, const setup *job, int threads,
                       run_origin origin, bf_error *err);
void sampler_free(sampler *self);

/* Writes the files with which new runs begin into a draft: no samples, and a checkpoint. */
bf_status sampler_write_start(const sampler *self, const char *draft, bf_error *err);

/* Opens the sample files, and drops whatever follows the checkpoint. */
bf_status sampler_open(sampler *self, bf_error *err);
bf_status sampler_close(sampler *self, bf_error *err);

/* The samples in each run's files. */
uint64_t sampler_samples(const sampler *self);

/* `watch` may be null. If it says stop, the chains are spoilt: call sampler_take_back. */
bf_status sampler_advance(sampler *self, uint64_t sweeps, const work_watch *watch, bf_error *err);

/* Returns the files to a checkpoint that was written so many sweeps ago. Only closing may follow.
 */
bf_status sampler_take_back(sampler *self, uint64_t sweeps, bf_error *err);

/* Syncs the sample files, then writes the checkpoint. */
bf_status sampler_save(sampler *self, bf_error *err);

/* Keeps every second sample and doubles `thin`. Writes a checkpoint. */
bf_status sampler_halve(sampler *self, bf_error *err);

#endif
