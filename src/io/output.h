/* Checked output, through which everything is written. The first error, even one in opening, is
 * kept and later writes do nothing, so a writer returns no status: whoever opened the output learns
 * of it from output_flush or output_close. */
#ifndef BF_IO_OUTPUT_H
#define BF_IO_OUTPUT_H
#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>

#include "core/errors.h"

typedef struct output output;

/* Fills the places of closed standard streams, so that no file that is opened later takes one and
 * gets what is printed. Using such a stream still fails. */
void output_reserve_standard_streams(void);

/* A device, a pipe or a standard stream, which is written to and never replaced. */
bool output_is_stream(const char *path);

/* Writes beside `path`, which output_close then replaces in one step, with the data on disk. */
output *output_create(const char *path);

bf_status output_copy(const char *from, const char *to, bf_error *err);

/* For a file that grows: keeps its first `keep` bytes and writes after them. A missing file is
 * made if `keep` is 0; a shorter file is an error. */
bf_status output_append(const char *path, uint64_t keep, output **out, bf_error *err);

/* Borrows an open stream; `name` stands for it in errors. */
output *output_borrow(FILE *stream, const char *name);

/* Collects text in memory. A successful output_close sets *text, which the caller frees. */
output *output_collect(char **text);

void output_bytes(output *self, const void *bytes, size_t size);
void output_text(output *self, const char *text);
void output_char(output *self, char character);
void output_format(output *self, const char *format, ...) PRINTF_LIKE(2, 3);

/* As few digits as are easily found to read back to the same bits; always with '.' or 'e'. */
void output_real(output *self, double value);

/* `size` bytes of working space, valid until the next call; null, and a kept error, after any
 * failure. */
void *output_scratch(output *self, size_t size);

/* Keeps a failure, given as an errno value, as a failed write would. */
void output_fail(output *self, int error_number);

/* The bytes written, with those kept by output_append. */
uint64_t output_size(const output *self);

/* Hands the data to the system, and reports any error so far. output_sync waits for the disk. */
bf_status output_flush(output *self, bf_error *err);
bf_status output_sync(output *self, bf_error *err);

/* Finishes and frees. After an error, the file that output_create was to replace is untouched. */
bf_status output_close(output *self, bf_error *err);

/* Frees without replacing anything; harmless on null. */
void output_discard(output *self);

/* Closes it if `status` is BF_OK; else discards it, and returns that. */
bf_status output_finish(output *self, bf_status status, bf_error *err);

#endif
