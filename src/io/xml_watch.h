/* libxml2 prints when it runs out of memory, and often goes on without the text or element that it
 * had no room for. While a watch lasts it is silent in this thread, and its complaints are kept. */
#ifndef BF_IO_XML_WATCH_H
#define BF_IO_XML_WATCH_H
#include <libxml/xmlerror.h>
#include <stdbool.h>

typedef struct {
    bool out_of_memory;

    /* The handlers of a program that links the library. */
    xmlGenericErrorFunc plain;
    xmlStructuredErrorFunc structured;
    void *plain_context, *structured_context;
} xml_watch;

/* *self must stay in place until it ends. */
void xml_watch_begin(xml_watch *self);

/* Whether memory sufficed. */
bool xml_watch_end(const xml_watch *self);

#endif
