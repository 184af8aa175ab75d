#include "store/screening_file.h"

#include <stdlib.h>
#include <string.h>

#include "core/numbers.h"
#include "formats/input/input.h"
#include "io/words.h"

static const char LEGEND[] =
    "# effect, no family, columns; then a row for each sequence: family, reversed, rotated, host,\n"
    "# first and last position, first and last sure one, weight, and the stretches of its path,\n"
    "# each as its first position, first column and length\n";

static void write_path(output *out, const int *column, int length)
{
    for (int i = 0, end = 1; i < length; i = end++) {
        while (end < length && column[i] != GAP && column[end] == column[end - 1] + 1)
            end++;
        if (column[i] != GAP)
            output_format(out, " %d %d %d", i + 1, column[i] + 1, end - i);
    }
}

void screening_write(output *out, const screening *found, const family *sequences)
{
    output_format(out, SCREENING_HEADER "\n%s%d %d %d\n", LEGEND, found->effect,
                  found->found_no_family, found->columns);
    for (int s = 0; s < sequences->count; s++) {
        const screened_sequence *own = &found->sequences[s];
        output_format(out, "%d %d %d %d %d %d %d %d ", own->family, own->reversed, own->rotated,
                      own->host + 1, own->from + 1, own->to, own->sure_from + 1, own->sure_to);
        output_real(out, own->weight);
        if (own->column != NULL)
            write_path(out, own->column, sequences->sequences[s].length);
        output_char(out, '\n');
    }
    output_text(out, "end\n");
}

typedef struct {
    char *rest;
    bool is_sound;
} row_reader;

static int read_number(row_reader *self, int least, int most)
{
    int value = 0;
    self->is_sound &=
        word_to_count(cut_word(&self->rest), &value) && value >= least && value <= most;
    return self->is_sound ? value : least;
}

/* A row of a fixed alignment has a column for every residue. */
static void read_path(row_reader *row, const screening *found, int length, int *column)
{
    int placed = 0;
    for (int i = 0; i < length; i++)
        column[i] = GAP;
    for (int i = 0, c = 0; row->is_sound && *row->rest != '\0';) {
        i = read_number(row, i + 1, length) - 1;
        c = read_number(row, c + 1, found->columns) - 1;
        for (int left = read_number(row, 1, min_int(length - i, found->columns - c));
             left > 0 && row->is_sound; left--, placed++)
            column[i++] = c++;
    }
    row->is_sound &= found->effect != SCREENING_KEEPS_ROWS || placed == length;
}

static void read_sequence(row_reader *row, const family *sequences, int s, screening *found)
{
    screened_sequence *own = &found->sequences[s];
    const int length = sequences->sequences[s].length, cuts = found->effect == SCREENING_CUTS;
    own->family = read_number(row, 0, sequences->count + 1);
    own->reversed = read_number(row, 0, 1);
    own->rotated = read_number(row, 0, 1);
    own->host = read_number(row, !cuts, sequences->count) - 1;
    const bool is_member = own->host != NO_HOST;
    own->from = read_number(row, 1, cuts ? length : 1) - 1;
    own->to = read_number(row, cuts ? own->from + is_member : length, length);
    own->sure_from = read_number(row, 1, length) - 1;
    own->sure_to = read_number(row, 0, length);
    row->is_sound &= word_to_real(cut_word(&row->rest), &own->weight) && own->weight <= 1 &&
                     (is_member ? own->weight > 0 : own->weight == 0);
    if (is_member && found->columns > 0)
        own->column = POOL_NEW(&found->memory, int, length);
    if (own->column != NULL)
        read_path(row, found, length, own->column);
}

static bool is_consistent(const screening *found, int count)
{
    int sampled = 0;
    for (int s = 0; s < count; s++) {
        const int host = found->sequences[s].host;
        if (host != NO_HOST && found->sequences[host].host != host)
            return false;
        sampled += host == s;
    }
    return sampled >= min_int(count, 2) &&
           (found->columns > 0 || found->effect != SCREENING_KEEPS_ROWS);
}

bf_status screening_parse(char *text, const char *source, const family *sequences, screening *out,
                          bf_error *err)
{
    const bf_status status = screening_keep_all(sequences, out, err);
    if (status != BF_OK)
        return status;
    if (strcmp(trim_blanks(strsep(&text, "\n")), SCREENING_HEADER) != 0)
        return error_at(err, source, 1,
                        "expected '" SCREENING_HEADER
                        "'; this is another file, or a newer version's");
    int s = -1;
    for (size_t line = 2; text != NULL && !out->memory.failed; line++) {
        row_reader row = {trim_blanks(strsep(&text, "\n")), s < sequences->count};
        if (is_remark(row.rest))
            continue;
        if (strcmp(row.rest, "end") == 0 && s == sequences->count && is_consistent(out, s))
            return BF_OK;
        if (s < 0) {
            out->effect = read_number(&row, 0, SCREENING_EFFECTS - 1);
            out->found_no_family = read_number(&row, 0, 1);
            out->columns = read_number(&row, 0, MAX_COLUMNS);
        } else if (row.is_sound) {
            read_sequence(&row, sequences, s, out);
        }
        if (!out->memory.failed && (!row.is_sound || *row.rest != '\0'))
            return error_at(err, source, line, "damaged, or made for other sequences");
        s++;
    }
    return out->memory.failed ? error_memory(err)
                              : error_at(err, source, 0, "the file is cut short: it lacks 'end'");
}
