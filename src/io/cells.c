#include "io/cells.h"

#include <string.h>

#include "io/words.h"

cell_cursor cells_start(char *line)
{
    line = trim_blanks(line);
    bool quoted = false;
    bool by_commas = true;
    /* A blank after a comma or before one is only padding. */
    for (const char *at = line; *at != '\0' && by_commas; at++) {
        quoted ^= *at == '"';
        const bool parts =
            is_blank(*at) && !is_blank(at[-1]) && at[-1] != ',' && *skip_blanks(at) != ',';
        by_commas = quoted || !(parts || *at == ';');
    }
    return (cell_cursor){.rest = line, .by_commas = by_commas};
}

char *cells_next(cell_cursor *self)
{
    const char *separators = self->by_commas ? BLANKS "," : BLANKS ";";
    for (;;) {
        char *cell = self->rest + strspn(self->rest, separators);
        if (*cell == '\0')
            return NULL;
        const bool quoted = *cell == '"';
        cell += quoted;
        char *end = cell + strcspn(cell, quoted ? "\"" : separators);
        self->rest = end + (*end != '\0');
        *end = '\0';
        if (*cell != '\0')
            return cell;
    }
}

char *cut_cell(char **rest, char border)
{
    if (*rest == NULL)
        return NULL;
    char *cell = *rest + strspn(*rest, " ");
    char *closing = *cell == '"' ? strchr(cell + 1, '"') : NULL;
    char *end = strchrnul(closing != NULL ? closing : cell, border);
    *rest = *end != '\0' ? end + 1 : NULL;
    *(closing != NULL ? closing : end) = '\0';
    return trim_blanks(cell + (closing != NULL));
}
