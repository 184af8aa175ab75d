#include "io/paths.h"

#include <dirent.h>
#include <errno.h>
#include <fnmatch.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>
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
            return error_set(err, BF_ERR_IO, "cannot make the folder %s: %s", path.text,
                             strerror(errno));
        *end = '/';
    }
    return BF_OK;
}

bf_status paths_remove(const char *directory, const char *pattern, bf_error *err)
{
    DIR *listing = opendir(directory);
    if (listing == NULL && (errno == ENOENT || errno == ENOTDIR))
        return BF_OK;
    if (listing == NULL)
        return error_set(err, BF_ERR_IO, "cannot read %s: %s", directory, strerror(errno));
    bf_status status = BF_OK;
    for (const struct dirent *entry; status == BF_OK && (entry = readdir(listing)) != NULL;)
        if (fnmatch(pattern, entry->d_name, FNM_EXTMATCH) == 0 &&
            unlinkat(dirfd(listing), entry->d_name, 0) != 0 && errno != ENOENT)
            status = error_set(err, BF_ERR_IO, "cannot remove %s/%s: %s", directory, entry->d_name,
                               strerror(errno));
    closedir(listing);
    return status;
}
