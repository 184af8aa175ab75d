#include "formats/alignment_write.h"

#include <string.h>

#include "core/alphabet.h"
#include "core/numbers.h"
#include "formats/brackets.h"
#include "formats/newick.h"
#include "io/quoting.h"
#include "io/utf8.h"

enum { LINE_COLUMNS = 60 };

static int longest_name(const family *sequences)
{
    int longest = 0;
    for (int s = 0; s < sequences->count; s++)
        longest = max_int(longest, (int)strlen(sequences->sequences[s].name));
    return longest;
}

/* Counts each base in a column, and returns the rows that have a residue there. */
static int count_bases(const family *sequences, const alignment *rows, int column,
                       int counts[BASES + 1])
{
    int residues = 0;
    memset(counts, 0, sizeof(int) * (BASES + 1));
    for (int s = 0; s < rows->rows; s++) {
        const int position = alignment_row(rows, s)[column];
        if (position != GAP) {
            counts[mask_base(sequences->sequences[s].masks[position])]++;
            residues++;
        }
    }
    return residues;
}

static int commonest_base(const int counts[BASES + 1])
{
    int best = BASE_A;
    for (int base = BASE_C; base < BASES; base++)
        if (counts[base] > counts[best])
            best = base;
    return best;
}

void consensus_sequence(const family *sequences, const alignment *rows, const bool *family_columns,
                        char *text)
{
    for (int c = 0; c < rows->columns; c++) {
        int counts[BASES + 1];
        const int residues = count_bases(sequences, rows, c, counts);
        const int base = commonest_base(counts);
        if (family_columns != NULL ? !family_columns[c] : 2 * residues < rows->rows)
            text[c] = '.';
        else if (counts[base] == 0)
            text[c] = 'n';
        else
            text[c] = (4 * counts[base] >= 3 * residues ? "ACGU" : "acgu")[base];
    }
    text[rows->columns] = '\0';
}

typedef struct {
    output *out;
    int margin; /* where the columns start */
    char *text; /* one line's columns */
    char *spare;
} stockholm_block;

static void write_block_line(const stockholm_block *block, const char *before, const char *name,
                             const char *after)
{
    const char *escape = stockholm_name_prefix(name);
    const int used = (int)(strlen(before) + strlen(escape) + strlen(name));
    output_format(block->out, "%s%s%s%-*s%s\n", before, escape, name, block->margin - used, after,
                  block->text);
}

static char confidence_symbol(float probability)
{
    return "0123456789*"[clamp_int((int)(10 * probability + 0.5F), 0, 10)];
}

/* Writes the line of one symbol a residue that is in `spare`. */
static void write_residue_line(const stockholm_block *block, const annotated_alignment *self, int s,
                               const char *tag)
{
    const int16_t *row = alignment_row(self->alignment, s);
    for (int c = 0; c < self->alignment->columns; c++)
        block->text[c] = (char)(row[c] == GAP ? '.' : block->spare[row[c]]);
    write_block_line(block, "#=GR ", self->family->sequences[s].name, tag);
}

static void write_row(const stockholm_block *block, const annotated_alignment *self, int s)
{
    const sequence *molecule = &self->family->sequences[s];
    alignment_row_text(self->alignment, self->family, s, block->text);
    write_block_line(block, "", molecule->name, "");
    if (self->row_structures != NULL) {
        brackets_format(&self->row_structures[s], BRACKETS_WUSS, block->spare);
        write_residue_line(block, self, s, " SS");
    }
    if (self->confidence != NULL) {
        for (int i = 0; i < molecule->length; i++)
            block->spare[i] = confidence_symbol(self->confidence[s][i]);
        write_residue_line(block, self, s, " PP");
    }
}

static void write_features(output *out, const annotated_alignment *self)
{
    output_text(out, "# STOCKHOLM 1.0\n");
    if (self->id != NULL)
        output_format(out, "#=GF ID %s\n", self->id);
    if (self->is_prediction)
        output_text(out, "#=GF SS " PREDICTION_MARK "\n");
    if (self->comment != NULL)
        output_format(out, "#=GF CC %s\n", self->comment);
    if (self->tree != NULL || self->clades != NULL) {
        output_text(out, "#=GF NH ");
        if (self->tree != NULL)
            newick_write(out, self->tree, self->family);
        else
            newick_write_shape(out, self->clades, self->family);
        output_char(out, '\n');
    }
}

void stockholm_write(output *out, const annotated_alignment *self)
{
    write_features(out, self);
    const size_t line = (size_t)self->alignment->columns + 1;
    char *text = output_scratch(out, 2 * line);
    if (text == NULL)
        return;
    const bool annotated = self->row_structures != NULL || self->confidence != NULL;
    const int labels = longest_name(self->family) + (int)strlen(annotated ? "#=GR \\ SS" : "\\");
    const stockholm_block block = {out, max_int(labels, (int)strlen("#=GC seq_cons")) + 1, text,
                                   text + line};
    for (int s = 0; s < self->family->count; s++)
        write_row(&block, self, s);
    if (self->consensus != NULL) {
        brackets_format(self->consensus, BRACKETS_WUSS, text);
        write_block_line(&block, "#=GC ", "SS_cons", "");
    }
    if (self->family_columns != NULL) {
        for (int c = 0; c < self->alignment->columns; c++)
            text[c] = self->family_columns[c] ? 'x' : '.';
        write_block_line(&block, "#=GC ", "RF", "");
    }
    if (!self->no_consensus_sequence) {
        consensus_sequence(self->family, self->alignment, self->family_columns, text);
        write_block_line(&block, "#=GC ", "seq_cons", "");
    }
    output_text(out, "//\n");
}

/* The part of a row that goes on the line that starts at column `first`. */
static void write_stretch(output *out, const sequence *molecule, const int16_t *row, int first,
                          int columns)
{
    char text[LINE_COLUMNS + 1];
    int length = 0;
    for (int c = first; c < columns && length < LINE_COLUMNS; c++) {
        const int position = row != NULL ? row[c] : c;
        text[length++] = (char)(position == GAP ? '-' : molecule->letters[position]);
    }
    text[length++] = '\n';
    output_bytes(out, text, (size_t)length);
}

void fasta_write(output *out, const family *sequences, const alignment *rows)
{
    for (int s = 0; s < sequences->count; s++) {
        const sequence *molecule = &sequences->sequences[s];
        const int columns = rows != NULL ? rows->columns : molecule->length;
        output_format(out, ">%s\n", molecule->name);
        for (int first = 0; first < columns; first += LINE_COLUMNS)
            write_stretch(out, molecule, rows != NULL ? alignment_row(rows, s) : NULL, first,
                          columns);
    }
}

void clustal_write(output *out, const family *sequences, const alignment *rows)
{
    const int margin = longest_name(sequences) + 4;
    output_text(out, "CLUSTAL W multiple sequence alignment\n\n");
    for (int first = 0; first < rows->columns; first += LINE_COLUMNS) {
        output_char(out, '\n');
        for (int s = 0; s < rows->rows; s++) {
            /* Biopython counts characters here, where Stockholm's readers count bytes. */
            const char *name = sequences->sequences[s].name;
            output_format(out, "%s%*s", name, margin - count_characters(name), "");
            write_stretch(out, &sequences->sequences[s], alignment_row(rows, s), first,
                          rows->columns);
        }
        output_format(out, "%*s", margin, "");
        for (int c = first; c < min_int(first + LINE_COLUMNS, rows->columns); c++) {
            int counts[BASES + 1];
            count_bases(sequences, rows, c, counts);
            output_char(out, counts[commonest_base(counts)] == rows->rows ? '*' : ' ');
        }
        output_char(out, '\n');
    }
}
