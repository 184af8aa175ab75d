#include "store/sample_files.h"

#include <errno.h>
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

#include "formats/nexus_write.h"
#include "formats/state_file.h"

static const char *const endings[SAMPLE_FILES] = {"sto", "trees", "log"};

path_text sample_file_path(const char *directory, int run, sample_file which)
{
    return path_join(directory, "run-%d.%s", run + 1, endings[which]);
}

static path_text halved_path(const sample_files *self, sample_file which, uint64_t thin)
{
    return path_join(self->directory, HALVED_FOLDER "/run-%d.%s.thin%" PRIu64, self->run + 1,
                     endings[which], thin);
}

bf_status sample_files_check(const sample_files *self, uint64_t thin, const file_sizes *sizes,
                             bf_error *err)
{
    for (sample_file which = 0; which < SAMPLE_FILES; which++) {
        const path_text path = sample_file_path(self->directory, self->run, which);
        const path_text halved = halved_path(self, which, thin);
        struct stat found;
        if ((stat(halved.text, &found) != 0 && stat(path.text, &found) != 0) ||
            (uint64_t)found.st_size < sizes->of[which])
            return error_at(err, path.text, 0,
                            "missing, or shorter than at the checkpoint; put it back, or start "
                            "again with --force");
    }
    return BF_OK;
}

static void write_headers(sample_files *self)
{
    nexus_trees_begin(self->outputs[TREES_FILE], self->family);
    trace_write_header(self->outputs[TRACE_FILE]);
}

bf_status sample_files_create(const char *directory, int run, bf_error *err)
{
    bf_status status = BF_OK;
    for (sample_file which = 0; which < SAMPLE_FILES && status == BF_OK; which++) {
        output *out = NULL;
        status = output_append(sample_file_path(directory, run, which).text, 0, &out, err);
        output_discard(out);
    }
    return status;
}

bf_status sample_files_open(sample_files *self, uint64_t thin, const file_sizes *sizes,
                            bf_error *err)
{
    bf_status status = BF_OK;
    for (sample_file which = 0; which < SAMPLE_FILES && status == BF_OK; which++) {
        const path_text path = sample_file_path(self->directory, self->run, which);
        const path_text halved = halved_path(self, which, thin);
        const path_text abandoned = halved_path(self, which, 2 * thin);
        unlink(abandoned.text);
        if (rename(halved.text, path.text) != 0 && errno != ENOENT)
            return paths_failure("replace", path.text, err);
        status = output_append(path.text, sizes->of[which], &self->outputs[which], err);
    }
    if (status == BF_OK && sizes->of[TRACE_FILE] == 0)
        write_headers(self);
    return status;
}

void sample_files_add(sample_files *self, const state *at, const trace_row *row)
{
    state_file_write(self->outputs[STATES_FILE], self->family, at, row->number);
    nexus_trees_add(self->outputs[TREES_FILE], &at->tree, row->number);
    trace_write_row(self->outputs[TRACE_FILE], row);
}

bf_status sample_files_flush(sample_files *self, bf_error *err)
{
    bf_status status = BF_OK;
    for (sample_file which = 0; which < SAMPLE_FILES && status == BF_OK; which++)
        status = output_flush(self->outputs[which], err);
    return status;
}

bf_status sample_files_sync(sample_files *self, file_sizes *sizes, bf_error *err)
{
    bf_status status = BF_OK;
    for (sample_file which = 0; which < SAMPLE_FILES && status == BF_OK; which++) {
        sizes->of[which] = output_size(self->outputs[which]);
        status = output_sync(self->outputs[which], err);
    }
    return status;
}

bf_status sample_files_close(sample_files *self, bf_error *err)
{
    /* A file without its header stays empty, or it would not be known as ours. */
    if (self->outputs[TREES_FILE] != NULL && output_size(self->outputs[TREES_FILE]) > 0)
        nexus_trees_end(self->outputs[TREES_FILE]);
    bf_status status = BF_OK;
    for (sample_file which = 0; which < SAMPLE_FILES; which++) {
        if (self->outputs[which] != NULL)
            status = output_finish(self->outputs[which], status, err);
        self->outputs[which] = NULL;
    }
    return status;
}

static bf_status copy_even_samples(const sample_files *from, sample_files *to, bf_error *err)
{
    const path_text trace = sample_file_path(from->directory, from->run, TRACE_FILE);
    const path_text states = sample_file_path(from->directory, from->run, STATES_FILE);
    trace_row *rows = NULL;
    size_t count = 0;
    state_reader *reader = NULL;
    bf_status status = trace_read(trace.text, false, &rows, &count, err);
    if (status == BF_OK)
        status = state_reader_open(states.text, false, &reader, err);
    for (size_t k = 0; k < count && status == BF_OK; k++) {
        const state *at = NULL;
        status = state_reader_next(reader, &at, err);
        if (status != BF_OK)
            break;
        if (at == NULL || !family_equal(state_reader_family(reader), from->family))
            status = error_at(err, states.text, 0, "it does not match %s", trace.text);
        else if (k % 2 == 0)
            sample_files_add(to, at, &rows[k]);
    }
    state_reader_close(reader);
    free(rows);
    return status;
}

bf_status sample_files_halve(const sample_files *self, uint64_t thin, file_sizes *sizes,
                             bf_error *err)
{
    sample_files copy = *self;
    const path_text folder = path_join(self->directory, HALVED_FOLDER);
    bf_status status = paths_make_folder(folder.text, err);
    for (sample_file which = 0; which < SAMPLE_FILES && status == BF_OK; which++) {
        const path_text path = halved_path(self, which, thin);
        status = output_append(path.text, 0, &copy.outputs[which], err);
    }
    if (status == BF_OK) {
        write_headers(&copy);
        status = copy_even_samples(self, &copy, err);
    }
    if (status == BF_OK)
        status = sample_files_sync(&copy, sizes, err);
    folder_sync(folder.text);
    bf_error later;
    const bf_status closed = sample_files_close(&copy, status == BF_OK ? err : &later);
    return status != BF_OK ? status : closed;
}
