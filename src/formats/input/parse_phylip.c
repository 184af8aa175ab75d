/* PHYLIP does not say how it is laid out, so all layouts are followed at once, for as long as the
 * numbers fit. The lines are kept, and read again in the layout that is left. */
#include "formats/input/parsers.h"

#include <stdio.h>
#include <string.h>

#include "core/numbers.h"
#include "formats/input/letters.h"
#include "io/utf8.h"
#include "io/words.h"

enum { STRICT_NAME_BYTES = 10 };

typedef struct {
    bool strict; /* a name is the first ten characters, not the first word */
    bool interleaved;
} phylip_layout;

static const phylip_layout layouts[] = {{false, true}, {false, false}, {true, true}, {true, false}};
enum { LAYOUTS = COUNT_OF(layouts) };

typedef struct {
    int columns, residues;
} row_size;

/* The way through the lines under one layout. */
typedef struct {
    phylip_layout layout;
    int rows, columns; /* by the header */
    row_size *sizes;
    int started, finished; /* counts of rows */
    int row;               /* of the last line */
    size_t misfit;         /* the first line that did not fit, or 0 */
} phylip_walk;

static size_t name_length(const char *line, phylip_layout layout)
{
    if (layout.strict)
        return (size_t)clipped_length(line, STRICT_NAME_BYTES);
    const char *name = skip_blanks(line);
    return (size_t)(name - line) + strcspn(name, BLANKS);
}

static bf_status take_line(raw_records *out, int row, const char *line, size_t named, size_t number,
                           bf_error *err)
{
    raw_record *record = &out->records[row];
    if (named > 0) {
        char padded[2 * MAX_NAME_BYTES];
        snprintf(padded, sizeof padded, "%.*s", (int)named, line);
        char *name = trim_blanks(padded);
        join_words(name);
        const bf_status status = raw_records_add(out, name, number, &record, err);
        if (status != BF_OK)
            return status;
    }
    return raw_records_add_letters(out, record, line + named, number, err);
}

static phylip_walk walk_start(phylip_layout layout, int rows, int columns, pool *memory)
{
    return (phylip_walk){layout, rows, columns, POOL_NEW(memory, row_size, rows), .row = -1};
}

/* Takes one more line, into the raw records if there are any. */
static bf_status walk_on(phylip_walk *self, const char *line, size_t number, raw_records *out,
                         bf_error *err)
{
    if (*skip_blanks(line) == '\0' || (self->finished == self->rows && is_remark(line)))
        return BF_OK;
    if (self->layout.interleaved || self->row < 0 ||
        self->sizes[self->row].columns == self->columns)
        self->row = self->row + 1 < self->rows ? self->row + 1 : 0;
    const size_t named = self->row == self->started ? name_length(line, self->layout) : 0;
    self->started += self->row == self->started;

    row_size *size = &self->sizes[self->row];
    int residues;
    const int columns = count_columns_and_residues(line + named, &residues);
    size->columns += columns;
    size->residues += residues;
    if (columns < 0 || size->columns > self->columns || size->residues > MAX_GENOME_LENGTH)
        self->misfit = number;
    self->finished += columns > 0 && size->columns == self->columns;
    return out != NULL ? take_line(out, self->row, line, named, number, err) : BF_OK;
}

/* Stops once no layout fits. `kept` gets the lines, each terminated. */
static bf_status follow_layouts(text_reader *reader, phylip_walk walks[LAYOUTS], byte_buffer *kept,
                                bf_error *err)
{
    bf_status status = BF_OK;
    bool any_fits = true;
    for (text_line line; any_fits && text_advance(reader, &line, &status, err);) {
        status = buffer_add(kept, line.text, line.length + 1, err);
        any_fits = false;
        for (phylip_walk *walk = walks; walk < walks + LAYOUTS; walk++) {
            if (walk->misfit == 0)
                walk_on(walk, line.text, line.number, NULL, err);
            any_fits |= walk->misfit == 0;
        }
    }
    for (phylip_walk *walk = walks; walk < walks + LAYOUTS; walk++)
        if (walk->misfit == 0 && walk->finished < walk->rows)
            walk->misfit = text_line_number(reader);
    return status;
}

/* The first that fits; or else the one that got farthest, which may name a wrong letter. */
static const phylip_walk *best_walk(const phylip_walk walks[LAYOUTS])
{
    const phylip_walk *best = walks;
    for (int k = 1; k < LAYOUTS && best->misfit != 0; k++)
        if (walks[k].misfit == 0 || walks[k].misfit > best->misfit)
            best = &walks[k];
    return best;
}

static bf_status take_lines(const phylip_walk *best, const byte_buffer *kept, size_t first_line,
                            raw_records *out, bf_error *err)
{
    phylip_walk walk = walk_start(best->layout, best->rows, best->columns, &out->memory);
    bf_status status = out->memory.failed ? error_memory(err) : BF_OK;
    size_t number = first_line;
    for (size_t at = 0; at < kept->size && status == BF_OK && walk.misfit == 0;
         at += strlen(kept->bytes + at) + 1)
        status = walk_on(&walk, kept->bytes + at, number++, out, err);
    if (status != BF_OK || best->misfit == 0)
        return status;
    return error_at(err, out->source, best->misfit,
                    "the rows do not fit PHYLIP's header of %d sequences and %d columns; correct "
                    "the header or the rows",
                    best->rows, best->columns);
}

bf_status parse_phylip(raw_records *out, text_reader *reader, int rows, int columns, bf_error *err)
{
    const size_t first_line = text_line_number(reader);
    out->aligned_format = true;
    if (rows < 1 || rows > MAX_SEQUENCES || columns < 1 || columns > MAX_COLUMNS)
        return error_at(err, out->source, first_line - 1,
                        "PHYLIP's header gives %d sequences and %d columns; the limits are 1 to %d "
                        "and 1 to %d",
                        rows, columns, MAX_SEQUENCES, MAX_COLUMNS);
    phylip_walk walks[LAYOUTS];
    for (int k = 0; k < LAYOUTS; k++)
        walks[k] = walk_start(layouts[k], rows, columns, &out->memory);
    if (out->memory.failed)
        return error_memory(err);
    byte_buffer kept = {0};
    bf_status status = follow_layouts(reader, walks, &kept, err);
    if (status == BF_OK)
        status = take_lines(best_walk(walks), &kept, first_line, out, err);
    buffer_free(&kept);
    return status;
}
