#include "run/restart.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "core/numbers.h"
#include "formats/state_file.h"
#include "store/snapshot.h"

/* Of the log posterior. Another kind of processor rounds otherwise, and that is no other model. */
static const double SCORE_TOLERANCE = 0.01, RELATIVE_TOLERANCE = 1e-5;

bf_status restart_is_due(const setup *stored, bool *due, bf_error *err)
{
    bool unchanged = false;
    const bf_status status = setup_has_built_in_model(stored, &unchanged, err);
    const screening *screened = &stored->problem.screening;
    *due = stored->model.upgraded || (stored->built_in && !unchanged) ||
           (screened->effect == SCREENING_CUTS && screened->columns == 0);
    return status;
}

static bf_status score_first_state(const char *path, const problem *task, double *score,
                                   bf_error *err)
{
    state_reader *reader = NULL;
    const state *at = NULL;
    state room = {0};
    state_scores scores = {0};
    bf_status status = state_reader_open(path, true, &reader, err);
    if (status == BF_OK)
        status = state_reader_next(reader, &at, err);
    const embedding *core =
        at != NULL ? selection_core_within(&task->selection, state_reader_family(reader)) : NULL;
    if (status == BF_OK && core == NULL)
        status = error_at(err, path, 0, "its samples are not those of this job");
    if (status == BF_OK)
        status = embedding_restrict(core, at, &room, &at, err);
    if (status == BF_OK && at->alignment.columns > task->target->max_columns)
        scores.posterior = -INFINITY;
    else if (status == BF_OK)
        status = target_score(task->target, at, &scores, err);
    *score = scores.posterior;
    state_free(&room);
    state_reader_close(reader);
    return status;
}

bf_status restart_scores_differ(const char *directory, const problem *task, const checkpoint *saved,
                                bool *differ, bf_error *err)
{
    bf_status status = BF_OK;
    *differ = false;
    for (int r = 0; r < saved->run_count && saved->done >= TUNING_SWEEPS && status == BF_OK; r++) {
        trace_row *rows = NULL;
        size_t count = 0;
        double score = 0;
        status = sample_files_check(&(sample_files){directory, r, &task->selection.recorded, {0}},
                                    saved->thin, &saved->runs[r].sizes, err);
        if (status == BF_OK)
            status = trace_read(sample_file_path(directory, r, TRACE_FILE).text, true, &rows,
                                &count, err);
        if (status == BF_OK)
            status = score_first_state(sample_file_path(directory, r, STATES_FILE).text, task,
                                       &score, err);
        if (status == BF_OK && count > 0) {
            const double recorded = rows[0].values[0];
            *differ |=
                fabs(score - recorded) > SCORE_TOLERANCE + RELATIVE_TOLERANCE * fabs(recorded);
        }
        free(rows);
    }
    return status;
}

const char *restart_difference(const setup *stored, const setup *wanted)
{
    if (!family_equal(stored->problem.family, wanted->problem.family))
        return SEQUENCES_PART;
    if (strcmp(stored->model.name, wanted->model.name) != 0)
        return MODEL_PART;
    for (int s = 0; s < stored->problem.family->count; s++) {
        const sequence_knowledge *a = &stored->problem.knowledge->sequences[s],
                                 *b = &wanted->problem.knowledge->sequences[s];
        if (knowledge_is_given(a) != knowledge_is_given(b) ||
            knowledge_has_profile(a) != knowledge_has_profile(b))
            return KNOWLEDGE_PART;
    }
    return given_difference(&stored->given, &wanted->given,
                            stored->plan.fixed & wanted->plan.fixed & ~(unsigned)PART_TREE);
}

static bf_status keep_state(const state *at, last_states *out, bf_error *err)
{
    state *copy = &out->of_run[out->count];
    const bf_status status = state_init(copy, at->alignment.rows, at->alignment.columns, err);
    if (status != BF_OK)
        return status;
    state_copy(copy, at);
    out->count++;
    out->columns = max_int(out->columns, at->alignment.columns);
    return BF_OK;
}

static bf_status keep_last_sample(const char *path, const family *sequences, size_t samples,
                                  last_states *out, bf_error *err)
{
    state_reader *reader = NULL;
    const state *at = NULL;
    bool found = true;
    bf_status status = state_reader_open(path, true, &reader, err);
    for (size_t k = 1; k < samples && found && status == BF_OK; k++)
        status = state_reader_skip(reader, &found, err);
    if (status == BF_OK)
        status = state_reader_next(reader, &at, err);
    if (status == BF_OK)
        status = at != NULL && family_equal(state_reader_family(reader), sequences)
                     ? keep_state(at, out, err)
                     : error_at(err, path, 0, "its samples are not those of this job");
    state_reader_close(reader);
    return status;
}

/* A screening without an alignment cannot serve today's model, so the input is screened again. Its
 * checkpoint has only the core of that time, but its samples have every sequence. */
bf_status last_states_take(const char *directory, const setup *stored, const checkpoint *saved,
                           last_states *out, bf_error *err)
{
    if (saved->identity != setup_identity(stored) || saved->run_count != stored->plan.runs)
        return checkpoint_refuse_foreign(directory, err);
    const screening *screened = &stored->problem.screening;
    selection families = {0};
    out->are_of_core = screened->columns > 0;
    out->of_run = POOL_NEW(&out->memory, state, saved->run_count);
    bf_status status = out->of_run == NULL ? error_memory(err) : BF_OK;
    if (status == BF_OK && out->are_of_core)
        status = selection_init(&families, stored->problem.family, NULL, screened, err);
    for (int r = 0; r < saved->run_count && status == BF_OK; r++) {
        const state *last = &saved->runs[r].chains[0].state;
        if (snapshot_fits(&last->alignment,
                          out->are_of_core ? &families.core.part : stored->problem.family))
            status = keep_state(last, out, err);
        else if (out->are_of_core || screened->effect != SCREENING_CUTS)
            status = checkpoint_refuse_foreign(directory, err);
        else if (saved->done >= TUNING_SWEEPS)
            status = keep_last_sample(sample_file_path(directory, r, STATES_FILE).text,
                                      stored->problem.family,
                                      (saved->done - TUNING_SWEEPS) / saved->thin + 1, out, err);
    }
    selection_free(&families);
    return status;
}

void last_states_free(last_states *self)
{
    for (int r = 0; r < self->count; r++)
        state_free(&self->of_run[r]);
    pool_free(&self->memory);
    *self = (last_states){0};
}
