#include "store/recorded_samples.h"

#include <stdlib.h>

#include "core/numbers.h"
#include "core/parallel.h"
#include "formats/state_file.h"
#include "store/sample_files.h"

static bf_status refuse_empty(const char *path, bf_error *err)
{
    return error_at(err, path, 0, "no samples yet; wait for the run, or go on with --resume");
}

static size_t burn_in_of(const recorded_samples *self, size_t count)
{
    return (size_t)(self->burn_in * (double)count);
}

static bf_status read_trace(const recorded_samples *self, run_record *run, bf_error *err)
{
    const path_text path = sample_file_path(run->directory, run->number, TRACE_FILE);
    const bf_status status = trace_read(path.text, self->growing, &run->rows, &run->count, err);
    run->burn_in = burn_in_of(self, run->count);
    return status == BF_OK && run->count == 0 ? refuse_empty(path.text, err) : status;
}

bf_status recorded_samples_read_traces(recorded_samples *self, const char *const *directories,
                                       const int *runs, int folders, bf_error *err)
{
    int total = 0;
    for (int f = 0; f < folders; f++)
        total += runs[f];
    self->runs = POOL_NEW(&self->memory, run_record, total);
    self->tallies = POOL_NEW(&self->memory, tally *, total);
    bf_status status = self->memory.failed ? error_memory(err) : BF_OK;
    for (int f = 0; f < folders; f++) {
        for (int r = 0; r < runs[f] && status == BF_OK; r++) {
            run_record *run = &self->runs[self->run_count++];
            *run = (run_record){.directory = directories[f], .number = r};
            status = read_trace(self, run, err);
        }
    }
    return status;
}

/* Lowers *count to the number of whole records, if the file has fewer. */
static bf_status count_states(const char *path, size_t *count, bf_error *err)
{
    state_reader *reader = NULL;
    bf_status status = state_reader_open(path, true, &reader, err);
    size_t seen = 0;
    for (bool found = true; status == BF_OK && found && seen < *count; seen += found)
        status = state_reader_skip(reader, &found, err);
    state_reader_close(reader);
    *count = seen;
    return status;
}

static bf_status add_state(const embedding *core, const state *at, tally *counts, bf_error *err)
{
    state room = {0};
    bf_status status = embedding_restrict(core, at, &room, &at, err);
    if (status == BF_OK)
        status = tally_add(counts, at, err);
    state_free(&room);
    return status;
}

static bf_status add_states(const recorded_samples *self, const char *path, size_t count,
                            tally *counts, bf_error *err)
{
    state_reader *reader = NULL;
    bf_status status = state_reader_open(path, self->growing, &reader, err);
    const size_t first = burn_in_of(self, count);
    const embedding *core = NULL;
    bool found = true;
    for (size_t k = 0; k < first && found && status == BF_OK; k++)
        status = state_reader_skip(reader, &found, err);
    for (size_t k = first; k < count && status == BF_OK; k++) {
        const state *at = NULL;
        status = state_reader_next(reader, &at, err);
        if (status != BF_OK || at == NULL)
            break;
        if (k == first)
            core = selection_core_within(self->families, state_reader_family(reader));
        if (core == NULL)
            status = error_at(err, path, 0, "its sequences are not those of this job");
        else
            status = add_state(core, at, counts, err);
    }
    state_reader_close(reader);
    return status == BF_OK && counts->samples == 0 ? refuse_empty(path, err) : status;
}

static bf_status tally_run(void *context, int index, bf_error *err)
{
    const recorded_samples *self = context;
    const run_record *run = &self->runs[index];
    const path_text path = sample_file_path(run->directory, run->number, STATES_FILE);
    size_t count = run->count;
    const bf_status status = self->growing ? count_states(path.text, &count, err) : BF_OK;
    return status == BF_OK ? add_states(self, path.text, count, self->tallies[index], err) : status;
}

bf_status recorded_samples_tally(recorded_samples *self, tally_purpose purpose, bf_error *err)
{
    bf_status status = BF_OK;
    for (int r = 0; r < self->run_count && status == BF_OK; r++)
        status = tally_create(&self->families->core.part, purpose, &self->tallies[r], err);
    if (status != BF_OK)
        return status;
    return parallel_each(self->run_count, min_int(self->threads, self->run_count), tally_run, self,
                         err);
}

void recorded_samples_free(recorded_samples *self)
{
    for (int r = 0; r < self->run_count; r++) {
        free(self->runs[r].rows);
        tally_free(self->tallies[r]);
    }
    self->run_count = 0;
    pool_free(&self->memory);
}

const run_record *recorded_samples_shortest(const recorded_samples *self)
{
    const run_record *shortest = self->runs;
    for (int r = 1; r < self->run_count; r++)
        if (self->runs[r].count < shortest->count)
            shortest = &self->runs[r];
    return shortest;
}
