#include "io/utf8.h"

#include <errno.h>
#include <jansson.h>
#include <string.h>

/* Jansson's check is strict. That of libxml2 2.9 lets surrogates and overlong forms pass. */
int utf8_check(const char *text)
{
    errno = 0;
    json_t *checked = json_string(text);
    const int fault = checked != NULL ? 0 : errno == ENOMEM ? ENOMEM : EILSEQ;
    json_decref(checked);
    return fault;
}

bf_status utf8_require(const char *text, const char *source, size_t line, bf_error *err)
{
    if (strchr(text, UNDECODED) == NULL)
        return BF_OK;
    return error_at(err, source, line,
                    "the text is not UTF-8; save the file as UTF-8, or convert it with 'iconv -f "
                    "ENCODING -t UTF-8', where ENCODING may be WINDOWS-1252 or SHIFT-JIS");
}

int clipped_length(const char *text, int most)
{
    int length = (int)strnlen(text, (size_t)most);
    while (length > 0 && continues_character(text[length]))
        length--;
    return length;
}
