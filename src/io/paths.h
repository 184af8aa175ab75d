/* Files within a folder. */
#ifndef BF_IO_PATHS_H
#define BF_IO_PATHS_H
#include <limits.h>
#include <stdbool.h>
#include <sys/stat.h>

#include "core/errors.h"

typedef struct {
    char text[PATH_MAX];
} path_text;

/* A path that would be too long is made empty, so that using it fails. */
path_text path_join(const char *directory, const char *format, ...) PRINTF_LIKE(2, 3);

/* Makes the folder, and any missing above it. */
bf_status paths_make_folder(const char *directory, bf_error *err);

/* Removes a folder with all that is in it, and follows no link. It may be missing. */
bf_status paths_remove_tree(const char *directory, bf_error *err);

/* BF_ERR_IO, as "cannot VERB PATH: " and the text of errno. */
bf_status paths_failure(const char *verb, const char *path, bf_error *err);

static inline bool paths_identical(const struct stat *a, const struct stat *b)
{
    return a->st_dev == b->st_dev && a->st_ino == b->st_ino;
}

/* These follow links. A file here is a regular one. */
bool paths_same(const char *a, const char *b);
bool paths_is_file(const char *path);

/* Whether `matches` holds for any file that the words of a command line name. A word may hold its
 * path after a '=' and before a ',', as in --shape=NAME=FILE,1.8,-0.6, and "-" is standard input.
 * So no option can be forgotten. `words` ends with null, or is null. */
bool paths_any_named(char *const *words, bool (*matches)(void *context, const struct stat *named),
                     void *context);

/* Whether the words name this file. */
bool paths_names_file(char *const *words, struct stat *file);

#endif
