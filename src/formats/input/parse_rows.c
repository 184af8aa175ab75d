#include "formats/input/parsers.h"

#include <errno.h>
#include <string.h>

#include "io/name_list.h"
#include "io/utf8.h"
#include "io/words.h"

/* A copy whose line ends are blanks, or null if it would not pass as a line of a text file. */
static char *copy_as_line(const char *text, pool *memory)
{
    const size_t length = strlen(text);
    const int fault = utf8_check(text);
    memory->failed |= fault == ENOMEM;
    char *copy = fault == 0 ? pool_text(memory, text, length) : NULL;
    for (size_t k = 0; copy != NULL && k < length; k++) {
        if (strchr("\t\n\r", copy[k]) != NULL)
            copy[k] = ' ';
        if ((unsigned char)copy[k] < ' ')
            return NULL;
    }
    return copy != NULL ? trim_blanks(copy) : NULL;
}

bf_status parse_rows(raw_records *out, const input_rows *rows, bf_error *err)
{
    name_list renamed = {0};
    bf_status status = BF_OK;
    for (int s = 0; s < rows->count && status == BF_OK; s++) {
        const size_t number = (size_t)s + 1;
        char *name = copy_as_line(rows->names[s], &out->memory);
        const char *letters = copy_as_line(rows->letters[s], &out->memory);
        if (out->memory.failed)
            return error_memory(err);
        if (name == NULL || letters == NULL)
            return error_at(err, out->source, number,
                            "the %s has a control character, or is not UTF-8",
                            name == NULL ? "name" : "sequence");
        join_words(name);
        if (strcmp(name, rows->names[s]) != 0)
            name_list_add(&renamed, name);
        raw_record *record;
        status = raw_records_add(out, name, number, &record, err);
        if (status == BF_OK)
            status = raw_records_add_letters(out, record, letters, number, err);
    }
    if (status == BF_OK && renamed.count > 0)
        warn(out->options.warnings, "%s: a name cannot have blanks, so these are used: %s",
             out->source, name_list_finish(&renamed));
    return status;
}
