/* The characters of UTF-8 text. */
#ifndef BF_IO_UTF8_H
#define BF_IO_UTF8_H
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

static inline bool continues_character(char byte)
{
    return (byte & 0xc0) == 0x80;
}

/* The bytes of the character at `at`, or 0 if they are not UTF-8 or stand for no character. */
size_t utf8_decode(const char *at, const char *end, uint32_t *code);
bool utf8_is_valid(const char *text, size_t size);

/* Writes a character, and returns its bytes. */
size_t utf8_encode(uint32_t code, char *to);

int count_characters(const char *text);

/* For "%.*s": the bytes of the first character. */
int character_length(const char *text);

/* For "%.*s": at most `most` bytes of the text, without splitting a character. */
int clipped_length(const char *text, int most);
#define EXCERPT(text) clipped_length(text, 60), (text)

#endif
