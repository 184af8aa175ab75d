#include "io/shell_word.h"

#include <stdbool.h>
#include <string.h>

#include "io/utf8.h"

static bool is_printable(const char *word)
{
    for (const char *c = word; *c != '\0'; c++)
        if ((unsigned char)*c < ' ')
            return false;
    return utf8_check(word) == 0;
}

static bool is_plain(char c)
{
    return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') ||
           (c != '\0' && strchr("0123456789_-+=.,/:@%", c) != NULL);
}

void shell_word_write(output *out, const char *word)
{
    size_t plain = 0;
    while (is_plain(word[plain]))
        plain++;
    if (plain > 0 && word[plain] == '\0') {
        output_text(out, word);
        return;
    }
    const bool printable = is_printable(word);
    output_text(out, printable ? "'" : "$'");
    for (; *word != '\0'; word++) {
        if (!printable && !is_plain(*word))
            output_format(out, "\\%03o", (unsigned char)*word);
        else if (*word == '\'')
            output_text(out, "'\\''");
        else
            output_char(out, *word);
    }
    output_char(out, '\'');
}
