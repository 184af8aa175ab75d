#include "io/name_list.h"

#include <stdio.h>
#include <string.h>

#include "io/utf8.h"

enum { SHOWN_BYTES = 220, TAIL_BYTES = 32, MOST_SHOWN = 30 };

void name_list_add(name_list *self, const char *name)
{
    const size_t used = strlen(self->text);
    const int length = clipped_length(name, SHOWN_BYTES);
    if (self->shown == self->count++ && self->shown < MOST_SHOWN &&
        used + (size_t)length + TAIL_BYTES < sizeof self->text)
        snprintf(self->text + used, sizeof self->text - used, "%s%.*s",
                 self->shown++ > 0 ? ", " : "", length, name);
}

const char *name_list_finish(name_list *self)
{
    const size_t used = strlen(self->text);
    if (self->shown < self->count)
        snprintf(self->text + used, sizeof self->text - used, " and %d more",
                 self->count - self->shown);
    return self->count > 0 ? self->text : "none";
}
