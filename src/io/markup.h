/* XML, HTML and SVG through libxml2's writer, which does all escaping. Failures are kept by the
 * output, so nothing here returns a status. */
#ifndef BF_IO_MARKUP_H
#define BF_IO_MARKUP_H
#include <libxml/xmlwriter.h>

#include "core/pool.h"
#include "io/output.h"
#include "io/xml_watch.h"

typedef struct {
    output *out;
    xmlTextWriter *writer;
    xml_watch watch;
} markup;

/* *self must stay in place until markup_finish, which closes the open elements. */
void markup_start(markup *self, output *out);
void markup_finish(markup *self);

void markup_declare_xml(markup *self);

/* Gives each element from here on a line of its own. */
void markup_indent(markup *self);

/* Whether the pool has not failed; if it has, so does the output. */
bool markup_has_memory(markup *self, const pool *memory);

void markup_open(markup *self, const char *element);
void markup_close(markup *self);       /* with an end tag, as HTML needs */
void markup_close_empty(markup *self); /* as <element/>: for SVG, and HTML's void elements */

void markup_set(markup *self, const char *attribute, const char *value);

/* An attribute in pieces, which markup_text and markup_number then give. */
void markup_begin_value(markup *self, const char *attribute);
void markup_end_value(markup *self);

/* Any bytes; those that XML cannot hold become U+FFFD. */
void markup_text(markup *self, const char *text);
void markup_format(markup *self, const char *format, ...) PRINTF_LIKE(2, 3); /* a short text */

/* To one decimal, whatever the locale. */
void markup_number(markup *self, double value);
void markup_set_number(markup *self, const char *attribute, double value);

/* Unescaped: only for text that is compiled in. */
void markup_raw(markup *self, const char *text);

/* Only for text that is compiled in. */
void markup_comment(markup *self, const char *text);

void markup_element(markup *self, const char *element, const char *text);
void markup_open_class(markup *self, const char *element, const char *class_name);

#endif
