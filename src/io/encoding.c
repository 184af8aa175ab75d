#include "io/encoding.h"

#include <stdint.h>
#include <string.h>

#include "core/numbers.h"
#include "io/utf8.h"

const char *encoding_wide_name(const char *bytes, size_t size)
{
    if (size < 4)
        return NULL;
    if (memcmp(bytes, "\xff\xfe\0\0", 4) == 0)
        return "UTF-32LE";
    if (memcmp(bytes, "\0\0\xfe\xff", 4) == 0)
        return "UTF-32BE";
    /* Without a byte-order mark, every other byte of plain letters is zero. */
    if (memcmp(bytes, "\xff\xfe", 2) == 0 || (bytes[0] && !bytes[1] && bytes[2] && !bytes[3]))
        return "UTF-16LE";
    if (memcmp(bytes, "\xfe\xff", 2) == 0 || (!bytes[0] && bytes[1] && !bytes[2] && bytes[3]))
        return "UTF-16BE";
    return NULL;
}

const char *encoding_foreign_kind(const char *bytes, size_t size)
{
    static const struct {
        const char *magic, *kind;
    } kinds[] = {
        {"PK\3\4", "a zip archive or an office document"},
        {"\xd0\xcf\x11\xe0", "an office document"},
        {"{\\rtf", "rich text (RTF)"},
        {"%PDF-", "a PDF document"},
        {"BZh91AY", "packed with bzip2"},
        {"\3757zXZ", "packed with xz"},
        {"\x28\xb5\x2f\xfd", "packed with zstd"},
        {"\x1f\x8b", "packed with gzip twice"},
    };
    for (int k = 0; k < COUNT_OF(kinds); k++) {
        const size_t length = strlen(kinds[k].magic);
        if (size >= length && memcmp(bytes, kinds[k].magic, length) == 0)
            return kinds[k].kind;
    }
    return NULL;
}

/* Windows-1252 differs from Unicode only from 0x80 to 0x9f, of which five bytes mean nothing. */
static uint32_t decode_windows_1252(uint8_t byte)
{
    static const uint16_t codes[32] = {
        0x20ac, '?',    0x201a, 0x0192, 0x201e, 0x2026, 0x2020, 0x2021, 0x02c6, 0x2030, 0x0160,
        0x2039, 0x0152, '?',    0x017d, '?',    '?',    0x2018, 0x2019, 0x201c, 0x201d, 0x2022,
        0x2013, 0x2014, 0x02dc, 0x2122, 0x0161, 0x203a, 0x0153, '?',    0x017e, 0x0178};
    return byte >= 0x80 && byte < 0xa0 ? codes[byte - 0x80] : byte;
}

/* NCBI joins titles with control-A. */
static bool is_unusual_space(uint32_t code)
{
    return code == 1 || code == '\v' || code == '\f' || code == 0x85 || code == 0xa0 ||
           (code >= 0x2000 && code <= 0x200a) || code == 0x2028 || code == 0x2029 ||
           code == 0x202f || code == 0x3000;
}

/* DOS ends files with control-Z, and joined files have byte-order marks in the middle. */
static bool is_invisible(uint32_t code)
{
    return code == 0x1a || code == 0xad || code == 0x200b || code == 0x200e || code == 0x200f ||
           code == 0x2060 || code == 0xfeff;
}

bf_status encoding_clean_line(const char *line, size_t size, byte_buffer *out, bool *binary,
                              bf_error *err)
{
    *binary = false;
    buffer_cut(out, 0);
    const bf_status status = buffer_reserve(out, 3 * size, err);
    if (status != BF_OK)
        return status;
    const bool is_utf8 = utf8_is_valid(line, size);
    const char *end = line + size;
    char *to = out->bytes;
    for (const char *at = line; at < end && !*binary;) {
        uint32_t code;
        if (is_utf8)
            at += utf8_decode(at, end, &code);
        else
            code = decode_windows_1252((uint8_t)*at++);
        if (is_unusual_space(code)) {
            *to++ = ' ';
        } else if (!is_invisible(code)) {
            *binary = (code < ' ' && code != '\t') || code == 0x7f;
            to += utf8_encode(code, to);
        }
    }
    buffer_cut(out, (size_t)(to - out->bytes));
    return BF_OK;
}
