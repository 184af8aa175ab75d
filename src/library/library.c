/* The public interface of include/braidfold.h, over job_sample. */
#include <locale.h>
#include <stdlib.h>

#include "braidfold.h"
#include "core/numbers.h"
#include "formats/brackets.h"
#include "io/warning_log.h"
#include "run/job.h"

struct bf_family {
    input source;
};

struct bf_result {
    job_result job;
    char **rows;
    char **structures;
    char *consensus;
    pool memory; /* owns the three above */
    char *tree;
};

const char *bf_version(void)
{
    return BF_VERSION;
}

/* A call into the library. It works in the C locale, since numbers and keywords in files do not
 * follow the user's; the listener is called in the caller's own. */
typedef struct {
    bf_listener listener;
    locale_t callers, neutral;
    atomic_bool stop;
} call;

static bf_status call_begin(call *self, const bf_listener *listener, bf_error *err)
{
    *self = (call){.listener = listener != NULL ? *listener : (bf_listener){0},
                   .neutral = newlocale(LC_ALL_MASK, "C", (locale_t)0)};
    if (self->neutral == (locale_t)0)
        return error_memory(err);
    self->callers = uselocale(self->neutral);
    return BF_OK;
}

static void call_end(const call *self)
{
    if (self->neutral == (locale_t)0)
        return;
    uselocale(self->callers);
    freelocale(self->neutral);
}

static void relay_warning(void *context, const char *message)
{
    const call *self = context;
    if (self->listener.warning == NULL)
        return;
    uselocale(self->callers);
    self->listener.warning(self->listener.context, message);
    uselocale(self->neutral);
}

static void relay_progress(void *context, const job_progress *now)
{
    call *self = context;
    if (now->phase != PHASE_TUNING && now->phase != PHASE_SAMPLING)
        return;
    uselocale(self->callers);
    if (!self->listener.progress(self->listener.context, now->sweeps, now->max_sweeps))
        self->stop = true;
    uselocale(self->neutral);
}

static bool has_sequence(const family *sequences, int index)
{
    return index >= 0 && index < sequences->count;
}

bf_status bf_family_read(const char *path, const bf_listener *listener, bf_family **out,
                         bf_error *err)
{
    *out = malloc(sizeof **out);
    if (*out == NULL)
        return error_memory(err);
    call self;
    warning_log log = {.next = &(warning_sink){relay_warning, &self}};
    const warning_sink warnings = warning_log_sink(&log);
    input *source = &(*out)->source;
    *source = (input){0};
    bf_status status = call_begin(&self, listener, err);
    if (status == BF_OK)
        status = input_read(path, &(input_options){.warnings = &warnings}, source, err);
    status = warning_log_finish(&log, status, &source->warnings, err);
    call_end(&self);
    if (status != BF_OK) {
        bf_family_free(*out);
        *out = NULL;
    }
    return status;
}

void bf_family_free(bf_family *self)
{
    if (self != NULL)
        input_free(&self->source);
    free(self);
}

int bf_family_count(const bf_family *self)
{
    return self->source.family.count;
}

const char *bf_family_name(const bf_family *self, int index)
{
    const family *sequences = &self->source.family;
    return has_sequence(sequences, index) ? sequences->sequences[index].name : NULL;
}

const char *bf_family_sequence(const bf_family *self, int index)
{
    const family *sequences = &self->source.family;
    return has_sequence(sequences, index) ? sequences->sequences[index].letters : NULL;
}

bf_options bf_default_options(void)
{
    const run_plan plan = plan_defaults();
    return (bf_options){.model = DEFAULT_MODEL,
                        .seed = plan.seed,
                        .runs = plan.runs,
                        .samples = plan.samples,
                        .max_sweeps = plan.max_sweeps,
                        .gap_factor = plan.results.summary.gap_factor};
}

static bf_status run_job(const input *source, const char *directory, const bf_options *options,
                         call *self, job_result *out, bf_error *err)
{
    if (options->threads < 0)
        return error_set(err, BF_ERR_USAGE, "the number of threads cannot be negative");
    run_plan plan = plan_defaults();
    plan.seed = options->seed;
    plan.runs = options->runs;
    plan.samples = options->samples;
    plan.max_sweeps = options->max_sweeps;
    plan.results.summary.gap_factor = options->gap_factor;

    const warning_sink warnings = {relay_warning, self};
    const job_control control = {
        .directory = directory,
        .command = "bf_sample() of libbraidfold",
        .threads = options->threads,
        .checkpoint_seconds = DEFAULT_CHECKPOINT_SECONDS,
        .resume = options->resume,
        .force = options->force,
        .warnings = &warnings,
        .progress = self->listener.progress != NULL ? relay_progress : NULL,
        .context = self,
        .stop = &self->stop,
    };
    model prior;
    const bf_status status =
        model_load(options->model != NULL ? options->model : DEFAULT_MODEL, &prior, err);
    return status == BF_OK ? job_sample(source, &prior, &plan, &control, out, err) : status;
}

static char *structure_text(const structure *pairs, pool *memory)
{
    char *text = POOL_NEW(memory, char, pairs->length + 1);
    if (text != NULL)
        brackets_format(pairs, BRACKETS_PLAIN, text);
    return text;
}

/* All texts are made at once, so that reading a result cannot fail. */
static bf_status make_texts(bf_result *self, bf_error *err)
{
    const summary *answer = &self->job.summary;
    pool *memory = &self->memory;
    self->consensus = structure_text(&answer->consensus, memory);
    self->rows = POOL_NEW(memory, char *, answer->family->count);
    self->structures = POOL_NEW(memory, char *, answer->family->count);
    for (int s = 0; s < answer->family->count && !memory->failed; s++) {
        self->structures[s] = structure_text(&answer->structures[s], memory);
        self->rows[s] = POOL_NEW(memory, char, answer->alignment.columns + 1);
        if (self->rows[s] != NULL)
            alignment_row_text(&answer->alignment, answer->family, s, self->rows[s]);
    }
    if (memory->failed)
        return error_memory(err);

    output *newick = NULL;
    const bf_status status = output_collect(&self->tree, &newick, err);
    if (status != BF_OK)
        return status;
    newick_write_clades(newick, &answer->tree, answer->family);
    return output_close(newick, err);
}

bf_status bf_sample(const bf_family *sequences, const char *directory, const bf_options *options,
                    const bf_listener *listener, bf_result **out, bf_error *err)
{
    *out = calloc(1, sizeof **out);
    if (*out == NULL)
        return error_memory(err);
    const bf_options chosen = options != NULL ? *options : bf_default_options();
    call self;
    bf_status status = call_begin(&self, listener, err);
    if (status == BF_OK)
        status = run_job(&sequences->source, directory, &chosen, &self, &(*out)->job, err);
    call_end(&self);
    if (status == BF_OK)
        status = make_texts(*out, err);
    if (status != BF_OK) {
        bf_result_free(*out);
        *out = NULL;
    }
    return status;
}

void bf_result_free(bf_result *self)
{
    if (self == NULL)
        return;
    job_result_free(&self->job);
    pool_free(&self->memory);
    free(self->tree);
    free(self);
}

bool bf_result_converged(const bf_result *self)
{
    return self->job.diagnosis.unsettled == 0;
}

const char *bf_result_verdict(const bf_result *self)
{
    return self->job.verdict;
}

const char *bf_result_row(const bf_result *self, int index)
{
    return has_sequence(self->job.summary.family, index) ? self->rows[index] : NULL;
}

const char *bf_result_consensus(const bf_result *self)
{
    return self->consensus;
}

const char *bf_result_structure(const bf_result *self, int index)
{
    return has_sequence(self->job.summary.family, index) ? self->structures[index] : NULL;
}

double bf_result_pair_probability(const bf_result *self, int index, int i, int j)
{
    const summary *answer = &self->job.summary;
    if (!has_sequence(answer->family, index))
        return 0;
    return pair_probability(&answer->pairs[index], min_int(i, j), max_int(i, j));
}

const char *bf_result_tree(const bf_result *self)
{
    return self->tree;
}
