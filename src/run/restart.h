/* Resuming a job that was sampled under an earlier model. Samples of two posteriors must not mix,
 * so its runs begin again, from their last states.
 *
 * The model is an earlier one if its prior file had to be upgraded, if it was a built-in model that
 * has changed since, if its screening cut the input without aligning it, or if the samples no
 * longer get the scores that were recorded for them. The last test notices a change anywhere in the
 * code, so no list of models is kept. */
#ifndef BF_RUN_RESTART_H
#define BF_RUN_RESTART_H
#include "store/checkpoint.h"
#include "store/setup.h"

/* The first three tests. */
bf_status restart_is_due(const setup *stored, bool *due, bf_error *err);

/* The last, on the first sample of each run. The problem is prepared. */
bf_status restart_scores_differ(const char *directory, const problem *task, const checkpoint *saved,
                                bool *differ, bf_error *err);

/* What keeps `wanted` from being the stored job under today's model, or null. Readers change
 * between releases too, so this asks less than setup_difference. */
const char *restart_difference(const setup *stored, const setup *wanted);

/* A state for each run, or none if a job that screened its input had no sample. Zeroed is empty. */
typedef struct {
    int count;
    state *of_run;
    /* Then the job goes on with its screening. Otherwise they are of the whole input. */
    bool are_of_core;
    int columns; /* of the widest */
    pool memory;
} last_states;

/* Free *out even on failure. */
bf_status last_states_take(const char *directory, const setup *stored, const checkpoint *saved,
                           last_states *out, bf_error *err);
void last_states_free(last_states *self);

#endif
