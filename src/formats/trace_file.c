#include "formats/trace_file.h"

#include <inttypes.h>
#include <math.h>
#include <string.h>

#include "io/text.h"
#include "io/words.h"

enum { REAL_COLUMNS = 6 }; /* the others are counts */

const char *const trace_column_names[TRACE_COLUMNS] = {
    "posterior",       "likelihood",  "tree_prior", "structure_prior",
    "alignment_prior", "tree_length", "columns",    "pairs"};

trace_row trace_row_of(uint64_t number, const state *at, const state_scores *scores)
{
    return (trace_row){number,
                       {scores->posterior, scores->likelihood, scores->tree_prior,
                        scores->structure_prior, scores->alignment_prior, tree_length(&at->tree),
                        at->alignment.columns, structure_pair_count(&at->structure)}};
}

void trace_write_header(output *out)
{
    output_text(out, "state");
    for (int k = 0; k < TRACE_COLUMNS; k++)
        output_format(out, "\t%s", trace_column_names[k]);
    output_char(out, '\n');
}

void trace_write_row(output *out, const trace_row *row)
{
    output_format(out, "%" PRIu64, row->number);
    for (int k = 0; k < REAL_COLUMNS; k++) {
        output_char(out, '\t');
        output_real(out, row->values[k]);
    }
    for (int k = REAL_COLUMNS; k < TRACE_COLUMNS; k++)
        output_format(out, "\t%.0f", row->values[k]);
    output_char(out, '\n');
}

/* Columns after ours are left alone, here and in the rows. */
static bool is_header(char *line)
{
    bool matches = strcmp(cut_word(&line), "state") == 0;
    for (int k = 0; k < TRACE_COLUMNS && matches; k++)
        matches = strcmp(cut_word(&line), trace_column_names[k]) == 0;
    return matches;
}

static bool parse_row(char *line, trace_row *row)
{
    double number;
    if (!word_to_real(cut_word(&line), &number) || !(number >= 0 && number <= 0x1p53))
        return false;
    row->number = (uint64_t)number;
    for (int k = 0; k < TRACE_COLUMNS; k++)
        if (!word_to_real(cut_word(&line), &row->values[k]) || isnan(row->values[k]))
            return false;
    return true;
}

static bf_status read_rows(text_reader *reader, bool growing, byte_buffer *rows, bf_error *err)
{
    bf_status status = BF_OK;
    bool in_rows = false;
    for (text_line line; text_advance(reader, &line, &status, err) && (line.ended || !growing);) {
        trace_row row;
        if (is_remark(line.text))
            continue;
        if (!in_rows && !is_header(line.text))
            return TEXT_ERROR(reader, err, "this is not the header of a braidfold trace");
        if (in_rows && !parse_row(line.text, &row))
            return TEXT_ERROR(reader, err,
                              "a row of the trace needs %d numbers; the file is damaged",
                              TRACE_COLUMNS + 1);
        if (in_rows)
            status = buffer_add(rows, &row, sizeof row, err);
        in_rows = true;
    }
    return status;
}

bf_status trace_read(const char *path, bool growing, trace_row **rows, size_t *count, bf_error *err)
{
    text_reader *reader;
    byte_buffer found = {0};
    bf_status status = text_open(path, &reader, err);
    if (status == BF_OK) {
        text_allow_any_size(reader);
        status = read_rows(reader, growing, &found, err);
    }
    text_close(reader);
    if (status != BF_OK)
        buffer_free(&found);
    *rows = (trace_row *)found.bytes;
    *count = found.size / sizeof **rows;
    return status;
}
