#include "io/markup.h"

#include <errno.h>
#include <libxml/chvalid.h>
#include <libxml/parserInternals.h>
#include <math.h>
#include <stdarg.h>

#include "io/words.h"

/* The output keeps write errors, so libxml2 can fail only for want of memory. */
static void check(markup *self, int result)
{
    if (result < 0)
        output_fail(self->out, ENOMEM);
}

static int collect(void *out, const char *bytes, int size)
{
    output_bytes(out, bytes, (size_t)size);
    return size;
}

/* Every call on a null writer fails, so the output learns of that too. */
void markup_start(markup *self, output *out)
{
    self->out = out;
    xml_watch_begin(&self->watch);
    xmlOutputBuffer *buffer = xmlOutputBufferCreateIO(collect, NULL, out, NULL);
    self->writer = buffer != NULL ? xmlNewTextWriter(buffer) : NULL;
    if (self->writer == NULL)
        xmlOutputBufferClose(buffer);
}

void markup_declare_xml(markup *self)
{
    markup_raw(self, "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n");
}

void markup_indent(markup *self)
{
    check(self, xmlTextWriterSetIndent(self->writer, 1));
}

void markup_finish(markup *self)
{
    check(self, xmlTextWriterEndDocument(self->writer));
    xmlFreeTextWriter(self->writer);
    if (!xml_watch_end(&self->watch))
        output_fail(self->out, ENOMEM);
}

bool markup_has_memory(markup *self, const pool *memory)
{
    if (memory->failed)
        output_fail(self->out, ENOMEM);
    return !memory->failed;
}

void markup_open(markup *self, const char *element)
{
    check(self, xmlTextWriterStartElement(self->writer, BAD_CAST element));
}

void markup_close(markup *self)
{
    check(self, xmlTextWriterFullEndElement(self->writer));
}

void markup_close_empty(markup *self)
{
    check(self, xmlTextWriterEndElement(self->writer));
}

void markup_begin_value(markup *self, const char *attribute)
{
    check(self, xmlTextWriterStartAttribute(self->writer, BAD_CAST attribute));
}

void markup_end_value(markup *self)
{
    check(self, xmlTextWriterEndAttribute(self->writer));
}

void markup_set(markup *self, const char *attribute, const char *value)
{
    markup_begin_value(self, attribute);
    markup_text(self, value);
    markup_end_value(self);
}

void markup_text(markup *self, const char *text)
{
    enum { REPLACEMENT = 0xfffd, LONGEST_CHARACTER = 4 };
    xmlChar piece[256];
    while (*text != '\0') {
        int used = 0;
        while (*text != '\0' && used + LONGEST_CHARACTER < (int)sizeof piece) {
            int size = LONGEST_CHARACTER;
            const int code = xmlGetUTF8Char(BAD_CAST text, &size);
            /* An overlong form would come out shorter than it was. */
            const bool sound = xmlIsCharQ(code) && xmlCopyCharMultiByte(piece + used, code) == size;
            used += sound ? size : xmlCopyCharMultiByte(piece + used, REPLACEMENT);
            text += sound ? size : 1;
        }
        piece[used] = '\0';
        check(self, xmlTextWriterWriteString(self->writer, piece));
    }
}

void markup_format(markup *self, const char *format, ...)
{
    char text[512];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    markup_text(self, text);
}

void markup_number(markup *self, double value)
{
    char text[REAL_BYTES];
    real_format(rint(10 * value) / 10 + 0.0, text); /* adding 0 turns -0 into 0 */
    markup_raw(self, text);
}

void markup_set_number(markup *self, const char *attribute, double value)
{
    markup_begin_value(self, attribute);
    markup_number(self, value);
    markup_end_value(self);
}

void markup_raw(markup *self, const char *text)
{
    check(self, xmlTextWriterWriteRaw(self->writer, BAD_CAST text));
}

void markup_comment(markup *self, const char *text)
{
    check(self, xmlTextWriterWriteComment(self->writer, BAD_CAST text));
}

void markup_element(markup *self, const char *element, const char *text)
{
    markup_open(self, element);
    markup_text(self, text);
    markup_close(self);
}

void markup_open_class(markup *self, const char *element, const char *class_name)
{
    markup_open(self, element);
    markup_set(self, "class", class_name);
}
