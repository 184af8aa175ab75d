/* The characters of UTF-8 text. */
#ifndef BF_IO_UTF8_H
#define BF_IO_UTF8_H
#include <libxml/xmlstring.h>
#include <stdbool.h>
#include <stddef.h>

#include "core/errors.h"

/* ASCII's "substitute". The line reader puts it for the bytes that it cannot decode. */
enum { UNDECODED = 0x1a };

static inline bool continues_character(char byte)
{
    return (byte & 0xc0) == 0x80;
}

/* 0 if the text is UTF-8, EILSEQ if it is not, or ENOMEM. */
int utf8_check(const char *text);

/* Refuses a name or a sequence that has UNDECODED bytes, and says how to convert the file. */
bf_status utf8_require(const char *text, const char *source, size_t line, bf_error *err);

#define count_characters(text) xmlUTF8Strlen(BAD_CAST(text))

/* For "%.*s": the bytes of the first character. */
#define character_length(text) xmlUTF8Size(BAD_CAST(text))

/* For "%.*s": at most `most` bytes of the text, without splitting a character. */
int clipped_length(const char *text, int most);
#define EXCERPT(text) clipped_length(text, 60), (text)

#endif
