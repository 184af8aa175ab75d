#include "io/shell_word.h"

#include <stdbool.h>
#include <string.h>

#include "io/utf8.h"
#include "io/words.h"

#define PLAIN LETTERS DIGITS "_-+=.,/:@%"

static bool is_printable(const char *word)
{
    for (const char *c = word; *c != '\0'; c++)
        if ((unsigned char)*c < ' ')
            return false;
    return utf8_check(word) == 0;
}

void shell_word_write(output *out, const char *word)
{
    if (consists_of(word, PLAIN)) {
        output_text(out, word);
        return;
    }
    const bool printable = is_printable(word);
    output_text(out, printable ? "'" : "$'");
    for (; *word != '\0'; word++) {
        if (!printable && strchr(PLAIN, *word) == NULL)
            output_format(out, "\\%03o", (unsigned char)*word);
        else if (*word == '\'')
            output_text(out, "'\\''");
        else
            output_char(out, *word);
    }
    output_char(out, '\'');
}
