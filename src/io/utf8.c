#include "io/utf8.h"

#include <string.h>

size_t utf8_decode(const char *at, const char *end, uint32_t *code)
{
    static const uint32_t smallest[] = {0, 0, 0x80, 0x800, 0x10000};
    const uint8_t lead = (uint8_t)*at;
    *code = lead;
    if (lead < 0x80)
        return 1;
    const size_t size = lead >= 0xf0 ? 4 : lead >= 0xe0 ? 3 : 2;
    if (lead < 0xc0 || lead > 0xf4 || size > (size_t)(end - at))
        return 0;
    *code &= 0x7fU >> size;
    for (size_t k = 1; k < size; k++) {
        if (!continues_character(at[k]))
            return 0;
        *code = *code << 6 | (at[k] & 0x3fU);
    }
    const bool reserved = (*code >= 0xd800 && *code < 0xe000) || (*code | 1) == 0xffff;
    return *code < smallest[size] || *code > 0x10ffff || reserved ? 0 : size;
}

bool utf8_is_valid(const char *text, size_t size)
{
    uint32_t code;
    for (size_t at = 0, step = 0; at < size; at += step) {
        step = utf8_decode(text + at, text + size, &code);
        if (step == 0)
            return false;
    }
    return true;
}

size_t utf8_encode(uint32_t code, char *to)
{
    static const uint8_t leads[] = {0, 0, 0xc0, 0xe0, 0xf0};
    const size_t size = code < 0x80 ? 1 : code < 0x800 ? 2 : code < 0x10000 ? 3 : 4;
    for (size_t k = size - 1; k > 0; k--, code >>= 6)
        to[k] = (char)(0x80 | (code & 0x3f));
    to[0] = (char)(leads[size] | code);
    return size;
}

int clipped_length(const char *text, int most)
{
    int length = (int)strnlen(text, (size_t)most);
    while (length > 0 && continues_character(text[length]))
        length--;
    return length;
}

int count_characters(const char *text)
{
    int count = 0;
    for (; *text != '\0'; text++)
        count += !continues_character(*text);
    return count;
}

int character_length(const char *text)
{
    int length = 1;
    while (continues_character(text[length]))
        length++;
    return length;
}
