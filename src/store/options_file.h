/* setup/options.json: a job's plan, its command, and checksums of the parts that were given. */
#ifndef BF_STORE_OPTIONS_FILE_H
#define BF_STORE_OPTIONS_FILE_H
#include "store/setup.h"

bf_status options_file_write(const char *directory, const setup *from, bf_error *err);

/* Sets `plan`, `command`, `id`, `given` and the problem's `given_columns`. */
bf_status options_file_read(const char *directory, setup *into, bf_error *err);
bf_status options_file_parse(const char *text, const char *path, setup *into, bf_error *err);

#endif
