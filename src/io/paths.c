#include "io/paths.h"

#include <errno.h>
#include <ftw.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

path_text path_join(const char *directory, const char *format, ...)
{
    path_text path;
    const size_t given = strlen(directory);
    const char *slash = given > 0 && directory[given - 1] == '/' ? "" : "/";
    int length = snprintf(path.text, PATH_MAX, "%s%s", directory, slash);
    if (length < PATH_MAX) {
        va_list arguments;
        va_start(arguments, format);
        length += vsnprintf(path.text + length, (size_t)(PATH_MAX - length), format, arguments);
        va_end(arguments);
    }
    if (given == 0 || length >= PATH_MAX)
        path.text[0] = '\0';
    return path;
}

bf_status paths_make_folder(const char *directory, bf_error *err)
{
    path_text path = path_join(directory, "%s", "");
    if (path.text[0] == '\0')
        return error_set(err, BF_ERR_IO, "the name of the folder is empty or too long");
    for (char *end = strchr(path.text + 1, '/'); end != NULL; end = strchr(end + 1, '/')) {
        *end = '\0';
        if (mkdir(path.text, 0777) != 0 && errno != EEXIST)
            return paths_failure("make the folder", path.text, err);
        *end = '/';
    }
    return BF_OK;
}

static int remove_entry(const char *path, const struct stat *found, int type, struct FTW *place)
{
    (void)found, (void)type, (void)place;
    return remove(path);
}

bf_status paths_remove_tree(const char *directory, bf_error *err)
{
    enum { OPEN_FOLDERS = 8 };
    if (nftw(directory, remove_entry, OPEN_FOLDERS, FTW_DEPTH | FTW_PHYS) != 0 && errno != ENOENT)
        return paths_failure("remove", directory, err);
    return BF_OK;
}

bf_status paths_failure(const char *verb, const char *path, bf_error *err)
{
    return error_set(err, BF_ERR_IO, "cannot %s %s: %s", verb, path, strerror(errno));
}

bool paths_same(const char *a, const char *b)
{
    struct stat first, second;
    return stat(a, &first) == 0 && stat(b, &second) == 0 && paths_identical(&first, &second);
}

bool paths_is_file(const char *path)
{
    struct stat found;
    return stat(path, &found) == 0 && S_ISREG(found.st_mode);
}

static bool find_file(const char *path, struct stat *found)
{
    return (strcmp(path, "-") == 0 ? fstat(STDIN_FILENO, found) : stat(path, found)) == 0 &&
           S_ISREG(found->st_mode);
}

bool paths_any_named(char *const *words, bool (*matches)(void *context, const struct stat *named),
                     void *context)
{
    for (; words != NULL && *words != NULL; words++) {
        for (const char *start = *words; *start != '\0'; start++) {
            if (start != *words && start[-1] != '=')
                continue;
            path_text path;
            snprintf(path.text, sizeof path.text, "%s", start);
            for (char *end = strchr(path.text, '\0'); end != NULL; end = strrchr(path.text, ',')) {
                *end = '\0';
                struct stat found;
                if (find_file(path.text, &found) && matches(context, &found))
                    return true;
            }
        }
    }
    return false;
}

static bool is_wanted(void *wanted, const struct stat *named)
{
    return paths_identical(wanted, named);
}

bool paths_names_file(char *const *words, struct stat *file)
{
    return paths_any_named(words, is_wanted, file);
}
