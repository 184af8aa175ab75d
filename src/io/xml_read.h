/* Parses XML without printing, and without fetching anything that it refers to. */
#ifndef BF_IO_XML_READ_H
#define BF_IO_XML_READ_H
#include <libxml/parser.h>

#include "core/errors.h"

/* `options` are further ones of libxml2. A syntax error is reported after `lead`. The caller frees
 * *out, which is null on failure. */
bf_status xml_parse(const char *bytes, size_t size, int options, const char *source,
                    const char *lead, xmlDoc **out, bf_error *err);

#endif
