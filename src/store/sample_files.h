/* The three files that grow with a run: run-K.sto, run-K.trees and run-K.log. */
#ifndef BF_STORE_SAMPLE_FILES_H
#define BF_STORE_SAMPLE_FILES_H
#include "formats/trace_file.h"
#include "store/folder.h"

typedef enum { STATES_FILE, TREES_FILE, TRACE_FILE, SAMPLE_FILES } sample_file;

/* In bytes, without the line that ends the trees. */
typedef struct {
    uint64_t of[SAMPLE_FILES];
} file_sizes;

/* Set the first three members and zero the rest. */
typedef struct {
    const char *directory;
    int run; /* from 0 */
    const family *family;
    output *outputs[SAMPLE_FILES];
} sample_files;

path_text sample_file_path(const char *directory, int run, sample_file which);

/* Makes a new run's files, empty. */
bf_status sample_files_create(const char *directory, int run, bf_error *err);

/* Whether sample_files_open would find all that a checkpoint counts on. Changes nothing. */
bf_status sample_files_check(const sample_files *self, uint64_t thin, const file_sizes *sizes,
                             bf_error *err);

/* Cuts the files to these sizes, all 0 for a new run, and goes on after them. Files that
 * sample_files_halve made for this `thin` first take their places. */
bf_status sample_files_open(sample_files *self, uint64_t thin, const file_sizes *sizes,
                            bf_error *err);
void sample_files_add(sample_files *self, const state *at, const trace_row *row);

/* Lets readers see what was added. sample_files_sync also waits for the disk. */
bf_status sample_files_flush(sample_files *self, bf_error *err);
bf_status sample_files_sync(sample_files *self, file_sizes *sizes, bf_error *err);

/* Ends the trees and closes the files; harmless if they are closed. */
bf_status sample_files_close(sample_files *self, bf_error *err);

/* Copies every second sample of the closed files to new ones, named for the new `thin`. They count
 * once a checkpoint with that `thin` is written; a crash before then leaves the old ones in use. */
bf_status sample_files_halve(const sample_files *self, uint64_t thin, file_sizes *sizes,
                             bf_error *err);

#endif
