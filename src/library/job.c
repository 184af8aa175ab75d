/* A bf_job keeps its options as the words of a command line, which the program's own tables read.
 */
#include <argz.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "io/warning_log.h"
#include "library/call.h"
#include "library/result.h"
#include "options/align_request.h"
#include "options/command_record.h"
#include "options/sample_request.h"
#include "options/scan_request.h"

struct bf_job {
    char *options; /* an argz vector of words such as "--NAME" and "--NAME=VALUE" */
    size_t options_size;
    char *input;     /* a path, or what messages call the rows; null if there is none */
    input_rows rows; /* zeroed for a file */
    pool memory;     /* owns the input */
};

bf_status bf_job_create(bf_job **out, bf_error *err)
{
    *out = calloc(1, sizeof **out);
    return *out != NULL ? BF_OK : error_memory(err);
}

void bf_job_free(bf_job *self)
{
    if (self == NULL)
        return;
    pool_free(&self->memory);
    free(self->options);
    free(self);
}

static char *copy_text(pool *memory, const char *text)
{
    return pool_text(memory, text, strlen(text));
}

/* Takes over the copies if they are whole. Otherwise the job stays as it was. */
static bf_status set_input(bf_job *self, const char *name, input_rows rows, pool *copies,
                           bf_error *err)
{
    char *copy = copy_text(copies, name);
    if (copies->failed) {
        pool_free(copies);
        return error_memory(err);
    }
    pool_free(&self->memory);
    *self = (bf_job){self->options, self->options_size, copy, rows, *copies};
    return BF_OK;
}

bf_status bf_job_set_file(bf_job *self, const char *path, bf_error *err)
{
    return set_input(self, path, (input_rows){0}, &(pool){0}, err);
}

bf_status bf_job_set_sequences(bf_job *self, int count, const char *const *names,
                               const char *const *sequences, bf_error *err)
{
    if (count < 1)
        return error_set(err, BF_ERR_INPUT,
                         "no sequences; give one RNA, or several homologous ones");
    pool copies = {0};
    const char **own_names = POOL_NEW(&copies, const char *, count);
    const char **own_letters = POOL_NEW(&copies, const char *, count);
    for (int s = 0; s < count && !copies.failed; s++) {
        own_names[s] = copy_text(&copies, names[s]);
        own_letters[s] = copy_text(&copies, sequences[s]);
    }
    return set_input(self, "sequences", (input_rows){count, own_names, own_letters}, &copies, err);
}

bf_status bf_job_add_option(bf_job *self, const char *name, const char *value, bf_error *err)
{
    if (name[0] == '\0' || name[0] == '-' || strchr(name, '=') != NULL)
        return error_set(err, BF_ERR_USAGE,
                         "'%s' is no option's name; give one such as max-time, without '--'", name);
    char *word;
    if (asprintf(&word, "--%s%s%s", name, value != NULL ? "=" : "", value != NULL ? value : "") < 0)
        return error_memory(err);
    const bool added = argz_add(&self->options, &self->options_size, word) == 0;
    free(word);
    return added ? BF_OK : error_memory(err);
}

typedef struct {
    int count;
    char **words; /* ends with null, as main's does */
} command_line;

static command_line spell_out(const bf_job *self, const char *command, pool *memory)
{
    enum { OTHER_WORDS = 5 };
    const int options = (int)argz_count(self->options, self->options_size);
    command_line line = {0, POOL_NEW(memory, char *, options + OTHER_WORDS)};
    if (line.words == NULL)
        return line;
    line.words[line.count++] = copy_text(memory, "braidfold");
    line.words[line.count++] = copy_text(memory, command);
    /* INPUT never follows an option, which might take it for a missing value. */
    const bool like_option = self->input != NULL && self->input[0] == '-';
    if (self->input != NULL && !like_option)
        line.words[line.count++] = self->input;
    argz_extract(self->options, self->options_size, line.words + line.count);
    line.count += options;
    if (like_option) {
        line.words[line.count++] = copy_text(memory, "--");
        line.words[line.count++] = self->input;
    }
    return line;
}

static bf_status run_sample(const bf_job *self, command_line line, call *caller, bf_result *out,
                            bf_error *err)
{
    sample_request asked;
    model prior;
    char *command = NULL;
    bf_status status = sample_request_read(options_read, line.count, line.words, &asked, err);
    asked.source.rows = self->rows;
    if (status == BF_OK && asked.model != NULL)
        status = model_open(asked.model, &caller->warnings, &prior, err);
    if (status == BF_OK && asked.input != NULL)
        status = source_load(asked.input, &asked.source, asked.control.threads, &caller->warnings,
                             &out->source, err);
    if (status == BF_OK)
        status = command_for_record(line.words, &command, err);
    asked.control.command = command;
    asked.control.arguments = line.words;
    call_attach(caller, &asked.control);
    if (status == BF_OK)
        status = job_sample(asked.input != NULL ? &out->source : NULL,
                            asked.model != NULL ? &prior : NULL, &asked.plan, &asked.control,
                            &out->sampled, err);
    if (status == BF_OK)
        status = result_take_sampled(out, asked.control.directory, err);
    if (status == BF_OK && job_unsettled_warning(&out->sampled) != NULL)
        warn(&caller->warnings, "%s", job_unsettled_warning(&out->sampled));
    free(command);
    return status;
}

static bf_status run_align(const bf_job *self, command_line line, call *caller, bf_result *out,
                           bf_error *err)
{
    align_request asked;
    warning_log log = {.next = &caller->warnings};
    const warning_sink warnings = warning_log_sink(&log);
    char *logged = NULL;
    bf_status status = align_request_read(options_read, line.count, line.words, &asked, err);
    asked.source.rows = self->rows;
    if (status == BF_OK)
        status =
            source_load(asked.input, &asked.source, asked.threads, &warnings, &out->source, err);
    if (status == BF_OK)
        status = job_align(&out->source, asked.gap_factor, asked.representatives, asked.threads,
                           &warnings, &out->aligned, err);
    status = warning_log_finish(&log, status, &logged, err);
    if (status == BF_OK)
        status = result_take_aligned(out, logged, err);
    free(logged);
    return status;
}

static bf_status run_scan(const bf_job *self, command_line line, call *caller, bf_result *out,
                          bf_error *err)
{
    scan_request asked;
    bf_status status = scan_request_read(options_read, line.count, line.words, &asked, err);
    asked.source.rows = self->rows;
    call_attach(caller, &asked.control);
    if (status == BF_OK)
        status = scan_request_run(&asked, line.words, &out->scanned, err);
    return status == BF_OK ? result_take_scanned(out, err) : status;
}

typedef bf_status (*command_runner)(const bf_job *self, command_line line, call *caller,
                                    bf_result *out, bf_error *err);

static bf_status run(const bf_job *self, const char *command, command_runner runner,
                     const bf_listener *listener, bf_result **out, bf_error *err)
{
    *out = calloc(1, sizeof **out);
    if (*out == NULL)
        return error_memory(err);
    pool *memory = &(*out)->memory;
    const command_line line = spell_out(self, command, memory);
    call caller;
    bf_status status = call_begin(&caller, listener, err);
    if (status == BF_OK)
        status = memory->failed ? error_memory(err) : runner(self, line, &caller, *out, err);
    call_end(&caller);
    return result_hand_over(status, out);
}

bf_status bf_job_sample(const bf_job *self, const bf_listener *listener, bf_result **out,
                        bf_error *err)
{
    return run(self, "sample", run_sample, listener, out, err);
}

bf_status bf_job_align(const bf_job *self, const bf_listener *listener, bf_result **out,
                       bf_error *err)
{
    return run(self, "align", run_align, listener, out, err);
}

bf_status bf_job_scan(const bf_job *self, const bf_listener *listener, bf_result **out,
                      bf_error *err)
{
    return run(self, "scan", run_scan, listener, out, err);
}
