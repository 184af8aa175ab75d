#include "run/job_scan.h"

#include <pthread.h>
#include <stdlib.h>
#include <string.h>

#include "formats/brackets.h"
#include "io/text.h"
#include "io/warning_log.h"
#include "report/page/scan_page.h"
#include "run/progress.h"
#include "scan/region_files.h"

enum { SCAN_KINDS = FILES_ALL | FILES_SCAN };

typedef struct {
    const input *source;
    const model *prior;
    const run_plan *plan;
    const job_control *control;
    scan_result *result;
    genome_map maps[SCORINGS]; /* the regions are cut out of the first */
    warning_log log;
    progress progress;
    pthread_t caller;
    atomic_int finished; /* regions */
} scan_job;

static bf_status inspect_folder(const job_control *control, int *lock, bool *resumes, bf_error *err)
{
    const destination folder = job_destination(control);
    unsigned held = 0;
    const bf_status status = folder_open(&folder, SCAN_KINDS, lock, &held, err);
    *resumes = control->resume && (held & FILES_SCAN) != 0;
    if (status != BF_OK || *resumes || control->force ||
        (held == 0 && !folder_has(control->directory, REGIONS_FOLDER)))
        return status;
    return error_set(
        err, BF_ERR_INPUT,
        "%s already holds a result; %sreplace it with --force, or choose another folder",
        control->directory, (held & FILES_SCAN) != 0 ? "go on with --resume, " : "");
}

static void warn_of_unused(const input *source, const warning_sink *warnings)
{
    bool has_any = (source->given & PART_STRUCTURE) != 0;
    for (int s = 0; s < source->family.count; s++) {
        const sequence_knowledge *known = &source->knowledge.sequences[s];
        has_any |= known->structure != NULL || known->rule != NULL || known->anchor != NULL;
    }
    if (has_any)
        warn(warnings, "a scan does not use the structures, constraints and anchors of its input");
}

static bf_status find(scan_job *self, bf_error *err)
{
    const job_control *control = self->control;
    const workers crew = {thread_count(control->threads), &self->progress.watch};
    const int named = family_find(&self->source->family, self->plan->results.reference);
    const warning_sink warnings = warning_log_sink(&self->log);
    warn_of_unused(self->source, &warnings);
    path_text scratch;
    bf_status status = folder_draft(control->directory, &scratch, err);
    progress_enter(&self->progress, PHASE_ALIGNING);
    for (scoring way = 0; way < SCORINGS && status == BF_OK; way++)
        status = genome_map_build(self->source, named >= 0 ? named : 0, way, scratch.text, crew,
                                  way == 0 ? &warnings : NULL, &self->maps[way], err);
    if (status != BF_OK)
        return status;
    progress_enter(&self->progress, PHASE_SCANNING);
    return regions_find(self->maps, self->plan->seed, crew, &warnings, &self->result->found, err);
}

static bf_status write_draft(const scan_job *self, path_text *draft, bf_error *err)
{
    const region_list *found = &self->result->found;
    bf_status status = folder_draft(self->control->directory, draft, err);
    if (status == BF_OK)
        status = region_files_write(draft->text, self->maps, found, err);
    const scan_subject subject = {self->maps, found, self->control->command,
                                  buffer_text(&self->log.lines)};
    return status == BF_OK ? scan_page_write(draft->text, &subject, err) : status;
}

/* The same input and options give the same table, so that is all that a resumed scan must match.
 * The regions' own folders check their sequences and their model. */
static bf_status check_unchanged(const char *directory, const char *draft, bf_error *err)
{
    char *before = NULL, *now = NULL;
    bf_status status = text_read(path_join(directory, REGIONS_FILE).text, &before, err);
    if (status == BF_OK)
        status = text_read(path_join(draft, REGIONS_FILE).text, &now, err);
    if (status == BF_OK && strcmp(before, now) != 0)
        status = error_set(err, BF_ERR_INPUT,
                           "cannot resume %s, whose regions are others; give the INPUT and options "
                           "that it began with, or start again with --force",
                           directory);
    free(before);
    free(now);
    return status;
}

static bf_status begin(const scan_job *self, bool resumes, bf_error *err)
{
    const destination folder = job_destination(self->control);
    path_text draft;
    bf_status status = write_draft(self, &draft, err);
    if (status == BF_OK && resumes)
        return check_unchanged(folder.directory, draft.text, err);
    if (status == BF_OK)
        status = folder_clear_regions(&folder, err);
    return status == BF_OK ? folder_replace(&folder, SCAN_KINDS, NULL, err) : status;
}

/* Only the caller's thread may tell of progress. */
static void relay_progress(void *context, const job_progress *now)
{
    (void)now;
    scan_job *self = context;
    if (pthread_equal(pthread_self(), self->caller))
        self->progress.watch.tick(&self->progress,
                                  (double)self->finished / self->result->found.called);
}

static double seconds_left(const scan_job *self)
{
    const double limit = self->control->max_seconds;
    return limit > 0 ? self->progress.began + limit - clock_seconds() : INFINITY;
}

static bool must_stop(const scan_job *self)
{
    return seconds_left(self) <= 0 || (self->control->stop != NULL && *self->control->stop);
}

/* Regions run side by side, unless they are so few that the runs of one use more threads. */
static int side_by_side(const scan_job *self)
{
    const int threads = thread_count(self->control->threads), called = self->result->found.called;
    return called >= min_int(threads, self->plan->runs) ? min_int(threads, called) : 1;
}

static bf_status keep_outcome(const job_result *sampled, region *into, bf_error *err)
{
    const structure *pairs = &sampled->summary.structures[0];
    into->structure = malloc((size_t)pairs->length + 1);
    if (into->structure == NULL)
        return error_memory(err);
    brackets_format(pairs, BRACKETS_PLAIN, into->structure);
    into->has_settled = job_unsettled_warning(sampled) == NULL;
    return BF_OK;
}

/* A region's warnings stay on its own page. */
static bf_status sample_region(void *context, int index, bf_error *err)
{
    scan_job *self = context;
    if (must_stop(self))
        return BF_OK;
    region *own = &self->result->found.regions[index];
    const path_text folder = path_join(self->control->directory, REGIONS_FOLDER "/%d", index + 1);
    job_control control = *self->control;
    control.directory = folder.text;
    control.threads = side_by_side(self) > 1 ? 1 : control.threads;
    control.max_seconds = control.max_seconds > 0 ? max_real(seconds_left(self), 1e-3) : 0;
    control.warnings = NULL;
    control.progress = relay_progress;
    control.context = self;
    run_plan plan = *self->plan;
    input part;
    job_result sampled = {0};
    bf_status status = region_input(self->maps, &self->source->knowledge, own, &part, err);
    if (status == BF_OK) {
        snprintf(plan.results.reference, sizeof plan.results.reference, "%s",
                 part.family.sequences[0].name);
        status = job_sample(&part, self->prior, &plan, &control, &sampled, err);
    }
    if (status == BF_OK)
        status = keep_outcome(&sampled, own, err);
    /* This is how a job ends that is stopped before its first sample. */
    const bool was_stopped = status == BF_ERR_IO && must_stop(self);
    self->finished += status == BF_OK && !sampled.cut_short;
    job_result_free(&sampled);
    input_free(&part);
    return was_stopped ? BF_OK : status;
}

static bf_status sample_regions(scan_job *self, bf_error *err)
{
    const destination folder = job_destination(self->control);
    const int called = self->result->found.called;
    progress_enter(&self->progress, PHASE_REGIONS);
    bf_status status = parallel_each(called, side_by_side(self), sample_region, self, err);
    self->result->cut_short = self->finished < called;
    if (status == BF_OK && self->result->cut_short) {
        const warning_sink warnings = warning_log_sink(&self->log);
        warn(&warnings,
             "stopped early, with %d of %d regions done; give the same command with "
             "--resume to go on",
             self->finished, called);
    }
    path_text draft;
    if (status == BF_OK)
        status = write_draft(self, &draft, err);
    return status == BF_OK ? folder_replace(&folder, SCAN_KINDS, NULL, err) : status;
}

bf_status job_scan(const input *source, const model *prior, const run_plan *plan, bool folds,
                   const job_control *control, scan_result *out, bf_error *err)
{
    *out = (scan_result){0};
    scan_job self = {source, prior, plan, control, out, .caller = pthread_self()};
    progress_init(&self.progress, control);
    const warning_sink log = warning_log_sink(&self.log);
    if (source->warnings != NULL)
        warn(&log, "%.*s", (int)strlen(source->warnings) - 1, source->warnings);
    self.log.next = control->warnings; /* the user has had those of the input */
    int lock = -1;
    bool resumes = false;
    bf_status status = source->family.count > 1
                           ? plan_check_reference(&plan->results, &source->family, err)
                           : error_set(err, BF_ERR_INPUT,
                                       "a scan compares two or more homologous sequences, and "
                                       "INPUT has one; add some that are 65 to 90%% identical");
    if (status == BF_OK)
        status = inspect_folder(control, &lock, &resumes, err);
    if (status == BF_OK)
        status = find(&self, err);
    if (status == BF_OK)
        status = begin(&self, resumes, err);
    if (status == BF_OK && folds && out->found.called > 0)
        status = sample_regions(&self, err);
    for (scoring way = 0; way < SCORINGS; way++)
        genome_map_free(&self.maps[way]);
    folder_close(control->directory, lock);
    return warning_log_finish(&self.log, status, &out->warnings, err);
}

void scan_result_free(scan_result *self)
{
    region_list_free(&self->found);
    free(self->warnings);
    *self = (scan_result){0};
}
