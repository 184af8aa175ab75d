#include "io/xml_read.h"

#include <errno.h>
#include <string.h>

#include "io/xml_watch.h"

bf_status xml_parse(const char *bytes, size_t size, int options, const char *source,
                    const char *lead, xmlDoc **out, bf_error *err)
{
    xml_watch watch;
    xml_watch_begin(&watch);
    errno = 0;
    options |= XML_PARSE_NONET | XML_PARSE_NOERROR | XML_PARSE_NOWARNING;
    xmlParserCtxt *parser = xmlNewParserCtxt();
    *out = parser != NULL ? xmlCtxtReadMemory(parser, bytes, (int)size, NULL, NULL, options) : NULL;
    const bool starved = !xml_watch_end(&watch) || (*out == NULL && errno == ENOMEM);
    const xmlError *fault = xmlCtxtGetLastError(parser);
    bf_status status = BF_OK;
    if (starved || (fault != NULL && fault->code == XML_ERR_NO_MEMORY)) {
        xmlFreeDoc(*out);
        *out = NULL;
        status = error_memory(err);
    } else if (*out == NULL) {
        const char *cause = fault != NULL && fault->message != NULL ? fault->message : "no content";
        status = error_at(err, source, fault != NULL ? (size_t)fault->line : 0, "%s: %.*s", lead,
                          (int)strcspn(cause, "\n"), cause);
    }
    xmlFreeParserCtxt(parser);
    return status;
}
