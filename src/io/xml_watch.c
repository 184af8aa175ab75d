#include "io/xml_watch.h"

#include <errno.h>
#include <libxml/globals.h>

/* Not every complaint says that it is about memory, but each follows the call that failed. */
static void note_complaint(void *context, const char *format, ...)
{
    xml_watch *self = context;
    (void)format;
    self->out_of_memory |= errno == ENOMEM;
}

void xml_watch_begin(xml_watch *self)
{
    *self = (xml_watch){false, xmlGenericError, xmlStructuredError, xmlGenericErrorContext,
                        xmlStructuredErrorContext};
    xmlSetGenericErrorFunc(self, note_complaint);
    xmlSetStructuredErrorFunc(NULL, NULL);
    errno = 0;
}

bool xml_watch_end(const xml_watch *self)
{
    xmlSetGenericErrorFunc(self->plain_context, self->plain);
    xmlSetStructuredErrorFunc(self->structured_context, self->structured);
    return !self->out_of_memory;
}
