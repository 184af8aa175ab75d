#include "formats/input/bare_files.h"

#include <stdlib.h>
#include <string.h>

#include "core/family.h"
#include "core/pages.h"
#include "formats/brackets.h"
#include "io/text.h"
#include "io/words.h"

static bf_status parse_last_line(char *text, const char *source, structure *out, bf_error *err)
{
    const char *brackets = "";
    size_t line = 0;
    for (size_t number = 1; text != NULL; number++) {
        char *next = strsep(&text, "\n");
        if (!is_remark(next)) {
            brackets = cut_word(&next);
            line = number;
        }
    }
    const size_t length = strlen(brackets);
    if (length == 0 || length > MAX_LENGTH)
        return error_at(err, source, line, "give a dot-bracket structure of 1 to %d sites",
                        MAX_LENGTH);
    bf_error cause;
    const bf_status status = structure_init(out, 0, (int)length, err);
    if (status == BF_OK && brackets_parse(brackets, out, &cause) != BF_OK)
        return error_at(err, source, line, "%s", cause.message);
    int pages = 0;
    return status == BF_OK ? pages_largest_first(out, &pages, err) : status;
}

bf_status bare_structure_read(const char *path, structure *out, bf_error *err)
{
    char *text = NULL;
    bf_status status = text_read(path, &text, err);
    if (status == BF_OK)
        status = parse_last_line(text, text_source(path), out, err);
    free(text);
    return status;
}
