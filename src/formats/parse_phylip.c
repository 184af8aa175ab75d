/* PHYLIP does not say how it is laid out, so each layout is tried until the numbers fit. */
#include "formats/parsers.h"

#include <stdio.h>
#include <string.h>

#include "core/numbers.h"
#include "formats/words.h"

enum { STRICT_NAME_BYTES = 10 };

typedef struct {
    bool strict; /* a name is the first ten characters, not the first word */
    bool interleaved;
} phylip_layout;

typedef struct {
    const char *lines; /* each terminated */
    const char *end;
    size_t first_line;
    int rows, columns;
    int *filled; /* columns so far, for each row */
} phylip_body;

static size_t name_length(const char *line, phylip_layout layout)
{
    if (layout.strict)
        return (size_t)clipped_length(line, STRICT_NAME_BYTES);
    const char *name = skip_blanks(line);
    return (size_t)(name - line) + strcspn(name, BLANKS);
}

static bf_status take_line(draft *out, int row, const char *line, size_t named, size_t number,
                           bf_error *err)
{
    draft_record *record = &out->records[row];
    if (named > 0) {
        char padded[2 * MAX_NAME_BYTES];
        snprintf(padded, sizeof padded, "%.*s", (int)named, line);
        char *name = trim_blanks(padded);
        join_words(name);
        const bf_status status = draft_add(out, name, number, &record, err);
        if (status != BF_OK)
            return status;
    }
    return draft_add_letters(out, record, line + named, number, err);
}

/* Goes through the lines, and keeps them if there is a draft. *misfit gets the first line that does
 * not fit the layout, or 0. */
static bf_status walk(const phylip_body *body, phylip_layout layout, draft *out, size_t *misfit,
                      bf_error *err)
{
    int started = 0;
    int finished = 0;
    int row = -1;
    size_t number = body->first_line - 1;
    memset(body->filled, 0, sizeof(int) * (size_t)body->rows);
    for (const char *line = body->lines; line < body->end; line += strlen(line) + 1) {
        *misfit = ++number;
        if (*skip_blanks(line) == '\0' || (finished == body->rows && is_remark(line)))
            continue;
        if (layout.interleaved || row < 0 || body->filled[row] == body->columns)
            row = (row + 1) % body->rows;
        const size_t named = row == started ? name_length(line, layout) : 0;
        started += row == started;
        const bf_status status = out ? take_line(out, row, line, named, number, err) : BF_OK;
        const int columns = count_columns(line + named);
        if (status != BF_OK || columns < 0 || columns > body->columns - body->filled[row])
            return status;
        body->filled[row] += columns;
        finished += columns > 0 && body->filled[row] == body->columns;
    }
    if (finished == body->rows)
        *misfit = 0;
    return BF_OK;
}

static bf_status read_body(const phylip_body *body, draft *out, bf_error *err)
{
    static const phylip_layout layouts[] = {
        {false, true}, {false, false}, {true, true}, {true, false}};
    int best = 0;
    size_t farthest = 0;
    size_t misfit = 1;
    for (int k = 0; k < COUNT_OF(layouts) && misfit != 0; k++) {
        walk(body, layouts[k], NULL, &misfit, err);
        if (misfit == 0 || misfit > farthest) {
            best = k;
            farthest = misfit;
        }
    }
    /* If none fits, the one that got farthest may name a wrong letter. */
    const bf_status status = walk(body, layouts[best], out, &misfit, err);
    if (status != BF_OK || misfit == 0)
        return status;
    return error_at(err, out->source, misfit,
                    "the rows do not fit PHYLIP's header of %d sequences and %d columns; correct "
                    "the header or the rows",
                    body->rows, body->columns);
}

bf_status parse_phylip(draft *out, text_reader *reader, int rows, int columns, bf_error *err)
{
    const size_t first_line = text_line_number(reader);
    out->aligned_format = true;
    if (rows < 1 || rows > MAX_SEQUENCES || columns < 1 || columns > MAX_COLUMNS)
        return error_at(err, out->source, first_line - 1,
                        "PHYLIP's header gives %d sequences and %d columns; the limits are 1 to %d "
                        "and 1 to %d",
                        rows, columns, MAX_SEQUENCES, MAX_COLUMNS);
    int *filled = POOL_NEW(&out->memory, int, rows);
    if (filled == NULL)
        return error_memory(err);
    byte_buffer text = {0};
    bf_status status = text_rest(reader, &text, err);
    if (status == BF_OK) {
        for (char *at = text.bytes; (at = strchr(at, '\n')) != NULL;)
            *at++ = '\0';
        const phylip_body body = {text.bytes, text.bytes + text.size, first_line, rows, columns,
                                  filled};
        status = read_body(&body, out, err);
    }
    buffer_free(&text);
    return status;
}
