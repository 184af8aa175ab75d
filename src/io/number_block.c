#include "io/number_block.h"

#include <string.h>

#include "io/words.h"

const char *number_block_next(const char *row)
{
    const char *end = strchr(row, '\n');
    return end == NULL || end[1] == '\n' || end[1] == '\0' ? NULL : end + 1;
}

const char *number_block_find(const char *text, const char *name)
{
    const size_t length = strlen(name);
    for (const char *at = strstr(text, "\n@"); at != NULL; at = strstr(at + 1, "\n@"))
        if (strncmp(at + 2, name, length) == 0 && at[2 + length] == '\t')
            return number_block_next(at + 1);
    return NULL;
}

bool number_block_read(const char *text, const char *name, double *values, int count)
{
    int found = 0;
    for (const char *row = number_block_find(text, name); row; row = number_block_next(row)) {
        const char *at = row + strcspn(row, "\t\n");
        while (*at == '\t') {
            const char *end;
            const double value = real_parse(at + 1, &end);
            if (end == at + 1 || found == count)
                return false;
            values[found++] = value;
            at = end;
        }
    }
    return found == count;
}
