#include "formats/words.h"

#include <locale.h>
#include <math.h>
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

bool is_remark(const char *line)
{
    const char first = *skip_blanks(line);
    return first == '\0' || first == '#' || first == ';';
}

static bool continues_character(char byte)
{
    return (byte & 0xc0) == 0x80;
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

    /* A program that links the library may have set a locale. */
    locale_t neutral = newlocale(LC_ALL_MASK, "C", (locale_t)0);
    if (neutral == (locale_t)0)
        return false;
    char *end;
    *value = strtod_l(plain, &end, neutral);
    freelocale(neutral);
    return length > 0 && *word == '\0' && *end == '\0';
}

bool word_to_count(const char *word, int *value)
{
    double real;
    if (!is_digit(*word) || !word_to_real(word, &real) || real > 1e9 || real != floor(real))
        return false;
    *value = (int)real;
    return true;
}

cell_cursor cells_start(char *line)
{
    line = trim_blanks(line);
    bool quoted = false;
    bool by_commas = true;
    /* A blank after a comma or before one is only padding. */
    for (const char *at = line; *at != '\0' && by_commas; at++) {
        quoted ^= *at == '"';
        const bool parts =
            is_blank(*at) && !is_blank(at[-1]) && at[-1] != ',' && *skip_blanks(at) != ',';
        by_commas = quoted || !(parts || *at == ';');
    }
    return (cell_cursor){.rest = line, .by_commas = by_commas};
}

static int count_borders(const char *text, size_t length)
{
    int borders = 0;
    for (size_t k = 0; k < length; k++)
        borders += text[k] == '\t' || text[k] == ';' || text[k] == ',';
    return borders;
}

char *cells_next(cell_cursor *self)
{
    const char *separators = self->by_commas ? BLANKS "," : BLANKS ";";
    for (;;) {
        char *cell = self->rest + strspn(self->rest, separators);
        if (*cell == '\0')
            return NULL;
        self->borders += count_borders(self->rest, (size_t)(cell - self->rest));
        const bool quoted = *cell == '"';
        cell += quoted;
        char *end = cell + strcspn(cell, quoted ? "\"" : separators);
        const int closing = count_borders(end, 1);
        self->rest = end + (*end != '\0');
        *end = '\0';
        if (*cell != '\0') {
            self->after_empty = self->borders > 1;
            self->borders = closing;
            return cell;
        }
    }
}
