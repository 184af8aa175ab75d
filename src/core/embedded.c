#include "core/embedded.h"

#include <string.h>

const char *embedded_text(const char *path)
{
    for (const embedded_file *file = embedded_files; file->path != NULL; file++)
        if (strcmp(file->path, path) == 0)
            return file->text;
    return NULL;
}
