#include "formats/input/parsers.h"

#include <string.h>

#include "core/alphabet.h"
#include "io/tokens.h"
#include "io/words.h"

typedef struct {
    scanner scan;
    raw_records *out;
    bool in_data;      /* within a DATA or CHARACTERS block */
    bool has_tree;     /* a TREE command has been passed */
    int rows, columns; /* 0 until stated */
    bool interleaved;
    char gap, missing, match;
    byte_buffer letters;
} nexus_parser;

static int advance(nexus_parser *self)
{
    return scan_token(&self->scan, NEXUS_BREAKS);
}

static void apply_setting(nexus_parser *self, const char *key, const char *value)
{
    const bool denied = starts_with(value, "no");
    bool usable = true;
    if (starts_with(key, "ntax"))
        usable = word_to_count(value, &self->rows);
    else if (starts_with(key, "nchar"))
        usable = word_to_count(value, &self->columns);
    else if (starts_with(key, "interleave"))
        self->interleaved = !denied;
    else if (starts_with(key, "gap"))
        self->gap = value[0];
    else if (starts_with(key, "missing"))
        self->missing = value[0];
    else if (starts_with(key, "matchchar"))
        self->match = value[0];
    else if (starts_with(key, "datatype"))
        usable = !starts_with(value, "protein") && !starts_with(value, "continuous");
    else if (starts_with(key, "transpose") || starts_with(key, "nolabels"))
        usable = denied;
    if (!usable)
        SCAN_ERROR(&self->scan,
                   "cannot use '%s%s%s'; give a matrix of RNA or DNA with a named row for each "
                   "sequence",
                   key, *value != '\0' ? "=" : "", value);
}

/* The settings of DIMENSIONS or FORMAT: KEY, or KEY=VALUE. */
static void read_settings(nexus_parser *self)
{
    advance(self);
    while (command_goes_on(&self->scan)) {
        char key[32];
        char value[32] = "";
        token_copy(&self->scan, key, sizeof key);
        if (advance(self) == '=') {
            advance(self);
            token_copy(&self->scan, value, sizeof value);
            if (command_goes_on(&self->scan))
                advance(self);
        }
        apply_setting(self, key, value);
    }
}

/* The IUPAC code for "{AG}" or "(AG)" at *at, which is moved to the closing bracket; else **at. */
static char take_symbol(const char **at, const char *end)
{
    if (**at != '{' && **at != '(')
        return **at;
    uint8_t mask = 0;
    const char *inside = *at + 1;
    for (; inside < end && mask_of_letter(*inside) != 0; inside++)
        mask |= mask_of_letter(*inside);
    if (inside == end || (*inside != '}' && *inside != ')'))
        return **at;
    *at = inside;
    return mask_letter(mask);
}

/* Adds the current word to the row, with the file's own symbols replaced. */
static bf_status take_letters(nexus_parser *self, raw_record *record, bf_error *err)
{
    const byte_buffer *first = &self->out->records[0].row;
    const char *end = self->scan.word + self->scan.length;
    buffer_cut(&self->letters, 0);
    const bf_status status = buffer_reserve(&self->letters, self->scan.length, err);
    if (status != BF_OK)
        return status;
    size_t count = 0;
    for (const char *at = self->scan.word; at < end; at++) {
        const size_t column = record->row.size + count;
        char symbol = take_symbol(&at, end);
        if (symbol == self->match && column < first->size)
            symbol = first->bytes[column];
        else if (symbol == self->gap)
            symbol = '-';
        else if (symbol == self->missing && symbol != '-')
            symbol = 'N';
        self->letters.bytes[count++] = symbol;
    }
    buffer_cut(&self->letters, count);
    return raw_records_add_letters(self->out, record, self->letters.bytes, scan_line(&self->scan),
                                   err);
}

/* From a name to the end of its line, or if not interleaved, to its last column. */
static void read_row(nexus_parser *self)
{
    scanner *scan = &self->scan;
    char name[2 * MAX_NAME_BYTES];
    const size_t line = scan_line(scan);
    token_copy(scan, name, sizeof name);
    join_words(trim_blanks(name));
    raw_record *record;
    scan_keep(scan,
              self->interleaved
                  ? raw_records_find(self->out, skip_blanks(name), 0, line, &record, scan->err)
                  : raw_records_add(self->out, skip_blanks(name), line, &record, scan->err));
    while (advance(self) == TOKEN_WORD &&
           (self->interleaved || self->columns == 0 ? scan_line(scan) == line
                                                    : record->row.size < (size_t)self->columns))
        scan_keep(scan, take_letters(self, record, scan->err));
}

static void read_matrix(nexus_parser *self)
{
    scanner *scan = &self->scan;
    const raw_records *out = self->out;
    if (out->count > 0)
        SCAN_ERROR(scan, "a second MATRIX; keep only one alignment in the file");
    advance(self);
    while (scan->kind == TOKEN_WORD)
        read_row(self);
    if (scan->kind != ';')
        SCAN_ERROR(scan, "the MATRIX must end in ';', and names with punctuation need quotes");
    for (int s = 0; s < out->count && self->columns > 0; s++)
        if (out->records[s].row.size != (size_t)self->columns)
            SCAN_ERROR_AT(scan, out->records[s].line,
                          "'%s' has %zu columns, but NCHAR is %d; correct one of them",
                          out->records[s].name, out->records[s].row.size, self->columns);
    if (self->rows > 0 && self->rows != out->count)
        SCAN_ERROR(scan, "the MATRIX has %d rows, but NTAX is %d; correct one of them", out->count,
                   self->rows);
}

static void begin_block(nexus_parser *self)
{
    scanner *scan = &self->scan;
    advance(self);
    self->in_data = token_is(scan, "data") || token_is(scan, "characters");
    scan->copy = NULL;
    if (!token_is(scan, "trees") || self->has_tree)
        return;
    /* The tree is read once the names are known, so the start of the block is kept. */
    track *trees = &self->out->tree;
    trees->line = scan_line(scan);
    scan->copy = &trees->text;
    if (scan_keep(scan, buffer_set_text(&trees->text, "#NEXUS BEGIN TREES", scan->err)))
        scan_keep(scan, buffer_add_line(&trees->text, scan->at, scan->err));
}

/* Only the first tree is wanted, and a sampler's file has thousands. */
static void follow_trees(nexus_parser *self)
{
    const bool is_tree = token_is(&self->scan, "tree") || token_is(&self->scan, "utree");
    if (self->has_tree && is_tree)
        self->scan.copy = NULL;
    self->has_tree |= is_tree && self->scan.copy != NULL;
}

static void read_command(nexus_parser *self)
{
    follow_trees(self);
    if (token_is(&self->scan, "begin"))
        begin_block(self);
    else if (token_is(&self->scan, "dimensions") ||
             (self->in_data && token_is(&self->scan, "format")))
        read_settings(self);
    else if (self->in_data && token_is(&self->scan, "matrix"))
        read_matrix(self);
    scan_past_command(&self->scan);
}

bf_status parse_nexus(raw_records *out, text_reader *reader, bf_error *err)
{
    nexus_parser parser = {.scan = scanner_start(reader, 0, err), .out = out};
    out->aligned_format = true;
    advance(&parser); /* #NEXUS */
    while (advance(&parser) != TOKEN_END)
        read_command(&parser);
    if (!parser.has_tree)
        buffer_cut(&out->tree.text, 0);
    buffer_free(&parser.letters);
    return scanner_finish(&parser.scan);
}
