/* What some runs have sampled, read back from their files. The stopping rule and the summaries
 * both see the samples this way, so a resumed or pooled job needs nothing else. */
#ifndef BF_STORE_RECORDED_SAMPLES_H
#define BF_STORE_RECORDED_SAMPLES_H
#include "formats/trace_file.h"
#include "screen/selection.h"
#include "summary/tally.h"

typedef struct {
    const char *directory;
    int number; /* from 0, within the folder */
    trace_row *rows;
    size_t count;
    size_t burn_in; /* the first rows, which are left out; fewer than `count` */
} run_record;

typedef struct {
    const selection *families; /* the tallies are of the core */
    double burn_in;
    bool growing; /* the files may end in the middle of a sample, or at different samples */
    int threads;

    int run_count;
    run_record *runs;
    tally **tallies; /* one for each run, after recorded_samples_tally */
    pool memory;
} recorded_samples; /* set the first group and zero the rest */

/* Reads the traces of runs[k] runs in each directories[k]. Each must have a sample. */
bf_status recorded_samples_read_traces(recorded_samples *self, const char *const *directories,
                                       const int *runs, int folders, bf_error *err);

/* Streams each run's states after its burn-in into a tally. */
bf_status recorded_samples_tally(recorded_samples *self, tally_purpose purpose, bf_error *err);
void recorded_samples_free(recorded_samples *self);

/* The run with the fewest samples after its burn-in. */
const run_record *recorded_samples_shortest(const recorded_samples *self);

/* The sweeps from state 0 to a run's last sample. */
static inline uint64_t record_sweeps(const run_record *run)
{
    return run->rows[run->count - 1].number;
}

#endif
