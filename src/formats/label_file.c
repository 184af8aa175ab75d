#include "formats/label_file.h"

#include <stdlib.h>
#include <string.h>

#include "core/numbers.h"
#include "io/cells.h"
#include "io/utf8.h"
#include "io/words.h"

/* What parts the cells of a line, as it is typed or as a spreadsheet saves it. */
#define BORDERS BLANKS ",;"

/* Moves *text past the number. Returns 0 if there is none, or it is too long. */
static int read_position(const char **text)
{
    const size_t digits = strspn(*text, DIGITS);
    const int position = digits > 0 && digits < 10 ? (int)strtol(*text, NULL, 10) : 0;
    *text += digits;
    return position;
}

const char *stretch_parse(const char *text, row_span *positions)
{
    static const char *const dashes[] = {"-", "..", "–"};
    positions->first = positions->last = read_position(&text);
    for (int k = 0; k < COUNT_OF(dashes); k++) {
        if (!starts_with(skip_blanks(text), dashes[k]))
            continue;
        const char *end = skip_blanks(skip_blanks(text) + strlen(dashes[k]));
        if (is_digit(*end)) {
            positions->last = read_position(&end);
            text = end;
            break;
        }
    }
    return positions->first > 0 && positions->first <= positions->last ? text : NULL;
}

/* The rest of a line as one text, without the quotes and empty cells of a spreadsheet. */
static char *cut_text(char *rest)
{
    rest += strspn(rest, BORDERS);
    for (char *end = strchr(rest, '\0'); end > rest && strchr(BORDERS, end[-1]) != NULL;)
        *--end = '\0';
    for (char *tab = rest; (tab = strchr(tab, '\t')) != NULL;)
        *tab = ' ';
    const bool quoted = rest[0] == '"' && strchr(rest + 1, '"') == rest + strlen(rest) - 1;
    return quoted ? cut_cell(&rest, '\0') : rest;
}

/* False if the line starts with neither a helix nor a stretch. */
static bool parse_line(char *line, user_label *out)
{
    const bool quoted = *line == '"';
    line += quoted;
    *out = (user_label){0};
    const char *end = stretch_parse(line, &out->positions);
    if (starts_with(line, "P")) {
        const char *number = line + 1 + starts_with(line, "PK");
        end = read_position(&number) > 0 ? number : NULL;
        out->helix = line;
    }
    if (end == NULL || strchr(quoted ? "\"" : BORDERS ":", *end) == NULL)
        return false;
    char *rest = line + (end - line) + (*end != '\0');
    line[end - line] = '\0';
    /* FROM and TO may have a cell each. */
    const char *next = rest + strspn(rest, BORDERS "\"");
    const int last = read_position(&next);
    if (consists_of(line, DIGITS) && last > 0 && *next != '\0' && strchr(BORDERS "\"", *next)) {
        out->positions.last = last;
        rest += next - rest + 1;
    }
    out->text = cut_text(rest);
    return out->positions.first <= out->positions.last;
}

bf_status label_file_parse(const char *text, const char *source, pool *memory, label_list *out,
                           bf_error *err)
{
    /* A line with a label has at least three bytes. */
    *out = (label_list){.labels = POOL_NEW(memory, user_label, strlen(text) / 3 + 1)};
    char *rest = pool_text(memory, text, strlen(text));
    if (memory->failed)
        return error_memory(err);
    for (size_t number = 1; rest != NULL; number++) {
        char *line = skip_blanks(strsep(&rest, "\n"));
        const bool is_heading = out->count == 0 && strpbrk(line, DIGITS) == NULL;
        if (is_remark(line) || consists_of(line, BORDERS "\"") || is_heading)
            continue;
        const bf_status status = utf8_require(line, source, number, err);
        if (status != BF_OK)
            return status;
        user_label label;
        if (!parse_line(line, &label) || label.text[0] == '\0')
            return error_at(err, source, number,
                            "expected a helix or FROM-TO, and then its label, as in 'P1 acceptor "
                            "stem' or '34-36 start codon'");
        if (strlen(label.text) > MAX_LABEL_BYTES)
            return error_at(err, source, number, "a label may have at most %d bytes; shorten it",
                            MAX_LABEL_BYTES);
        out->labels[out->count++] = label;
    }
    return BF_OK;
}
