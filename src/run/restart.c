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
    *due = stored->model.upgraded || (stored->built_in && !unchanged);
    return status;
}

static bf_status score_first_state(const char *path, const problem *task, double *score,
                                   bf_error *err)
{
    state_reader *reader = NULL;
    const state *at = NULL;
    reduced_state reduced = {0};
    state_scores scores = {0};
    bf_status status = state_reader_open(path, true, &reader, err);
    if (status == BF_OK)
        status = state_reader_next(reader, &at, err);
    if (status == BF_OK && (at == NULL || !family_equal(state_reader_family(reader), task->family)))
        status = error_at(err, path, 0, "its samples are not those of this job");
    if (status == BF_OK)
        status = reduced_state_of_input(&reduced, &task->reduction, at, err);
    if (status == BF_OK && reduced.core->alignment.columns > task->target->max_columns)
        scores.posterior = -INFINITY;
    else if (status == BF_OK)
        status = target_score(task->target, reduced.core, &scores, err);
    *score = scores.posterior;
    reduced_state_free(&reduced);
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
        status = sample_files_check(&(sample_files){directory, r, task->family, {0}}, saved->thin,
                                    &saved->runs[r].sizes, err);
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

/* Today's screening may choose another core, so the states are widened to the whole input. */
bf_status last_states_take(const char *directory, setup *stored, const checkpoint *saved,
                           int threads, last_states *out, bf_error *err)
{
    if (saved->identity != setup_identity(stored) || saved->run_count != stored->plan.runs)
        return checkpoint_refuse_foreign(directory, err);
    const reduction *families = &stored->problem.reduction;
    out->of_run = POOL_NEW(&out->memory, reduced_state, saved->run_count);
    bf_status status =
        out->of_run != NULL ? problem_screen(&stored->problem, threads, err) : error_memory(err);
    while (status == BF_OK && out->count < saved->run_count) {
        reduced_state *last = &out->of_run[out->count];
        last->core = &saved->runs[out->count++].chains[0].state;
        if (!snapshot_fits(&last->core->alignment, &families->core.part))
            return checkpoint_refuse_foreign(directory, err);
        status = embedding_expand(&families->core, last->core, COLUMNS_SHARED, &last->rooms[0],
                                  &last->members, err);
        if (status == BF_OK)
            status = embedding_expand(&families->members, last->members, COLUMNS_SHARED,
                                      &last->rooms[1], &last->input, err);
        if (status == BF_OK)
            out->columns = max_int(out->columns, last->input->alignment.columns);
    }
    return status;
}

void last_states_free(last_states *self)
{
    for (int r = 0; r < self->count; r++)
        reduced_state_free(&self->of_run[r]);
    pool_free(&self->memory);
    *self = (last_states){0};
}
