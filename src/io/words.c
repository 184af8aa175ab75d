#include "io/words.h"

#include <locale.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

char *skip_blanks(const char *text)
{
    return (char *)text + strspn(text, BLANKS);
}

char *trim_blanks(char *text)
{
    text = skip_blanks(text);
    size_t length = strlen(text);
    while (length > 0 && is_blank(text[length - 1]))
        length--;
    text[length] = '\0';
    return text;
}

char *cut_word(char **rest)
{
    char *word = skip_blanks(*rest);
    char *end = word + strcspn(word, BLANKS);
    *rest = skip_blanks(end);
    *end = '\0';
    return word;
}

void join_words(char *text)
{
    char *to = text;
    for (const char *at = text; *at != '\0';) {
        const char *next = is_blank(*at) ? skip_blanks(at) : at + 1;
        *to++ = (char)(is_blank(*at) ? '_' : *at);
        at = next;
    }
    *to = '\0';
}

bool starts_with(const char *text, const char *prefix)
{
    return strncasecmp(text, prefix, strlen(prefix)) == 0;
}

bool consists_of(const char *text, const char *characters)
{
    return *text != '\0' && text[strspn(text, characters)] == '\0';
}

bool is_one_of(const char *word, const char *words)
{
    for (size_t length; *words != '\0'; words = skip_blanks(words + length)) {
        length = strcspn(words, " ");
        if (length == strlen(word) && strncasecmp(word, words, length) == 0)
            return true;
    }
    return false;
}

bool is_remark(const char *line)
{
    const char first = *skip_blanks(line);
    return first == '\0' || first == '#' || first == ';';
}

/* A program that links the library may have set any locale. The C library keeps the C locale
 * ready, so that asking for it allocates nothing. */
static locale_t neutral_locale(void)
{
    return newlocale(LC_ALL_MASK, "C", (locale_t)0);
}

double real_parse(const char *text, const char **end)
{
    const locale_t neutral = neutral_locale();
    char *stop = (char *)text;
    double value = NAN;
    if (neutral != (locale_t)0) {
        value = strtod_l(text, &stop, neutral);
        freelocale(neutral);
    }
    *end = stop;
    return value;
}

void real_format(double value, char text[REAL_BYTES])
{
    const locale_t neutral = neutral_locale();
    const locale_t before = uselocale(neutral);
    snprintf(text, REAL_BYTES, "%.15g", value);
    if (strtod(text, NULL) != value)
        snprintf(text, REAL_BYTES, "%.17g", value);
    uselocale(before);
    if (neutral != (locale_t)0)
        freelocale(neutral);
}

bool word_to_real(const char *word, double *value)
{
    static const char minus_sign[] = "\xe2\x88\x92";
    char plain[400]; /* room for any double written with "%f" */
    size_t length = 0;
    if (starts_with(word, minus_sign)) {
        plain[length++] = '-';
        word += strlen(minus_sign);
    }
    for (; *word != '\0' && length + 1 < sizeof plain; word++)
        plain[length++] = (char)(*word == ',' ? '.' : *word);
    plain[length] = '\0';
    const char *end;
    *value = real_parse(plain, &end);
    return length > 0 && *word == '\0' && *end == '\0';
}

bool word_to_count(const char *word, int *value)
{
    const char *mark = strpbrk(word, ".,");
    double real;
    if (mark != NULL && strspn(mark + 1, DIGITS) == 3)
        return false;
    if (!is_digit(*word) || !word_to_real(word, &real) || real > 1e9 || real != floor(real))
        return false;
    *value = (int)real;
    return true;
}
