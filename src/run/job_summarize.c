/* job_summarize: checks that the folders sample one posterior independently, then concludes. */
#include <inttypes.h>

#include "run/conclusion.h"
#include "run/memory_need.h"
#include "run/progress.h"

typedef struct {
    const char *const *directories;
    int count;
    int *runs;
    uint64_t *seeds;
} listing;

static bf_status add_folder(listing *self, int index, const setup *first, bf_error *err)
{
    const char *directory = self->directories[index];
    setup other;
    const char *changed = NULL;
    bf_status status = setup_read(directory, &other, err);
    if (status == BF_OK)
        status = setup_difference(first, &other, first->plan.fixed, &changed, err);
    if (changed == NULL && other.model.upgraded != first->model.upgraded)
        changed = "model, of which one has an earlier release";
    self->runs[index] = other.plan.runs;
    self->seeds[index] = other.plan.seed;
    setup_free(&other);
    if (status == BF_OK && changed != NULL)
        return error_set(err, BF_ERR_INPUT, "cannot pool %s and %s: they differ in their %s",
                         self->directories[0], directory, changed);
    for (int f = 0; f < index && status == BF_OK; f++)
        if (self->seeds[f] == self->seeds[index])
            return error_set(err, BF_ERR_INPUT,
                             "cannot pool %s and %s: both used seed %" PRIu64
                             ", so they hold the same samples; give each job its own --seed",
                             self->directories[f], directory, self->seeds[f]);
    return status;
}

/* Only summaries are ever replaced here, never samples. */
static bf_status claim_destination(const listing *self, const job_control *control, int *lock,
                                   bf_error *err)
{
    const destination folder = job_destination(control);
    unsigned held = 0;
    const bf_status status = folder_open(&folder, FILES_SUMMARY, lock, &held, err);
    if (status != BF_OK || held == 0)
        return status;
    bool is_source = false;
    for (int f = 0; f < self->count; f++)
        is_source |= paths_same(self->directories[f], control->directory);
    if (control->force || (is_source && self->count == 1)) {
        if (is_source || held == FILES_SUMMARY)
            return BF_OK;
        return error_set(err, BF_ERR_INPUT,
                         "%s holds the samples of another job; choose another folder with -o",
                         control->directory);
    }
    return error_set(err, BF_ERR_INPUT,
                     "%s already holds a result; replace it with --force, or choose another folder",
                     control->directory);
}

bf_status job_summarize(const char *const *directories, int count, const result_plan *plan,
                        const job_control *control, job_result *out, bf_error *err)
{
    *out = (job_result){0};
    pool memory = {0};
    listing self = {directories, count, POOL_NEW(&memory, int, count),
                    POOL_NEW(&memory, uint64_t, count)};
    int lock = -1;
    progress told;
    progress_init(&told, control);
    bf_status status =
        memory.failed ? error_memory(err) : setup_read(directories[0], &out->setup, err);
    out->setup.plan.results = *plan;
    if (status == BF_OK)
        status = plan_check(&out->setup.plan, err);
    if (status == BF_OK)
        status = plan_check_reference(plan, out->setup.problem.family, err);
    for (int f = 0; f < count && status == BF_OK; f++)
        status = add_folder(&self, f, &out->setup, err);
    if (status == BF_OK)
        status = memory_check_precompute(&out->setup.problem, control->threads, err);
    if (status == BF_OK)
        status = claim_destination(&self, control, &lock, err);
    if (status == BF_OK) {
        progress_enter(&told, PHASE_SUMMARISING);
        const sources from = {count, directories, self.runs, self.seeds, .own = false};
        status = conclude(&from, control, out, err);
    }
    folder_close(control->directory, lock);
    pool_free(&memory);
    return status;
}
