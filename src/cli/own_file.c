#include "cli/own_file.h"

#include <stdio.h>

#include "io/output.h"
#include "io/paths.h"

bool file_holds(const char *path, const char *text)
{
    FILE *file = paths_is_file(path) ? fopen(path, "rbe") : NULL;
    if (file == NULL)
        return false;
    int next;
    while ((next = getc(file)) == (unsigned char)*text && *text != '\0')
        text++;
    fclose(file);
    return next == EOF && *text == '\0';
}

bf_status own_file_check(const char *path, bool is_ours, bool force, char *const *inputs,
                         bf_error *err)
{
    struct stat entry, target;
    if (lstat(path, &entry) != 0)
        return BF_OK;
    if (stat(path, &target) == 0 && paths_names_file(inputs, &target))
        return error_at(err, path, 0, "this is an input; choose another name with -o");
    if (!output_is_stream(path) && !(is_ours && S_ISREG(entry.st_mode)))
        return error_at(err, path, 0,
                        "braidfold did not write this, or it was changed since, so not even "
                        "--force replaces it; move it away, or choose another name with -o");
    return force ? BF_OK : error_at(err, path, 0, "the file exists; --force replaces it");
}
