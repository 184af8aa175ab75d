/* Files within a folder. */
#ifndef BF_IO_PATHS_H
#define BF_IO_PATHS_H
#include <limits.h>

#include "core/errors.h"

typedef struct {
    char text[PATH_MAX];
} path_text;

/* A path that would be too long is made empty, so that using it fails. */
path_text path_join(const char *directory, const char *format, ...) PRINTF_LIKE(2, 3);

/* Makes the folder, and any missing above it. */
bf_status paths_make_folder(const char *directory, bf_error *err);

/* Removes the files whose names match a shell pattern, in which ksh's @(a|b) and +(a) are
 * allowed. A missing folder has none. */
bf_status paths_remove(const char *directory, const char *pattern, bf_error *err);

#endif
