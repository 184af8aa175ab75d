/* The guard for commands that write single files, outside a result folder. */
#ifndef BF_CLI_OWN_FILE_H
#define BF_CLI_OWN_FILE_H
#include <stdbool.h>

#include "core/errors.h"

/* Whether the file exists, and holds just this text. */
bool file_holds(const char *path, const char *text);

/* Refuses to replace a file that one of the `inputs` (words of a command line, then null) names, or
 * that braidfold did not write; and without `force`, any. A device or a pipe is not replaced by
 * writing, so it needs only `force`. */
bf_status own_file_check(const char *path, bool is_ours, bool force, char *const *inputs,
                         bf_error *err);

#endif
