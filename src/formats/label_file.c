#include "formats/label_file.h"

#include <stdlib.h>
#include <string.h>

#include "core/numbers.h"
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

/* The cell after the `border` that ended the one before. If only blanks part the two, that is the
 * rest of the line. Empty if yet another cell follows, since it might be the label. */
static const char *cut_text(char *rest, char border)
{
    for (; *rest != '\0' && strchr(BORDERS, *rest) != NULL; rest++)
        border = strchr("\t,;", border) != NULL || *rest == ' ' ? border : *rest;
    char *closing = *rest == '"' ? strchr(rest + 1, '"') : NULL;
    char *end = closing != NULL ? closing : strchrnul(rest, strchr(",;", border) ? border : '\t');
    const bool is_last = end[strspn(end, BORDERS "\"")] == '\0';
    *end = '\0';
    return is_last ? trim_blanks(rest + (closing != NULL)) : "";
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
    char border = *end;
    line[end - line] = '\0';
    /* FROM and TO may have a cell each. */
    const char *next = rest + strspn(rest, BORDERS "\"");
    const int last = read_position(&next);
    if (consists_of(line, DIGITS) && last > 0 && *next != '\0' && strchr(BORDERS "\"", *next)) {
        out->positions.last = last;
        border = *next;
        rest += next - rest + 1;
    }
    out->text = cut_text(rest, border);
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
                            "expected a helix or FROM-TO, then its label and no further cell, as "
                            "in 'P1 acceptor "
                            "stem' or '34-36 start codon'");
        if (strlen(label.text) > MAX_LABEL_BYTES)
            return error_at(err, source, number, "a label may have at most %d bytes; shorten it",
                            MAX_LABEL_BYTES);
        out->labels[out->count++] = label;
    }
    return BF_OK;
}
