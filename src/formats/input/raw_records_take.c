/* From raw records to a family, an alignment, a structure and a tree. */
#include "formats/input/raw_records.h"

#include <stdlib.h>
#include <string.h>

#include "formats/brackets.h"
#include "formats/newick.h"

/* Eleven amino acids have the letters of ambiguity codes, so a peptide can pass for IUPAC. */
static bool looks_like_protein(const raw_record *record)
{
    int plain = 0;
    for (const char *at = record->row.bytes; *at != '\0'; at++)
        plain += strchr("ACGUNX", *at) != NULL;
    return record->residues >= 20 && 3 * plain < record->residues;
}

static bf_status check_sequences(const raw_records *self, bf_error *err)
{
    for (int s = 0, residues = 0; s < self->count; s++) {
        const raw_record *record = &self->records[s];
        residues += record->residues;
        if (residues > MAX_RESIDUES)
            return error_at(err, self->source, record->line,
                            "more than the limit of %d nt in all; choose a diverse subset",
                            MAX_RESIDUES);
        if (record->residues == 0)
            return error_at(err, self->source, record->line,
                            "the sequence '%s' is empty; add its residues or remove it",
                            record->name);
        if (looks_like_protein(record))
            return error_at(err, self->source, record->line,
                            "'%s' looks like protein; give RNA or DNA", record->name);
    }
    if (self->count == 0)
        return error_at(err, self->source, 1, "the file holds no sequences");
    return BF_OK;
}

bf_status raw_records_take_family(raw_records *self, input *out, bf_error *err)
{
    bf_status status = check_sequences(self, err);
    if (status == BF_OK)
        status = raw_records_settle_names(self, err);
    if (status != BF_OK)
        return status;
    const char **names = POOL_NEW(&self->memory, const char *, self->count);
    const char **rows = POOL_NEW(&self->memory, const char *, self->count);
    if (self->memory.failed)
        return error_memory(err);
    for (int s = 0; s < self->count; s++) {
        names[s] = self->records[s].name;
        rows[s] = self->records[s].row.bytes;
    }
    return family_init(&out->family, self->count, names, rows, err);
}

int raw_records_first_difference(const raw_record *record, const sequence *molecule)
{
    int position = 0;
    for (const char *at = buffer_text(&record->row); *at != '\0'; at++)
        if (*at != '-' && molecule->letters[position++] != *at)
            return position - 1;
    return position < molecule->length ? position : -1;
}

const raw_record *raw_records_uneven_row(const raw_records *self)
{
    for (int s = 1; s < self->count; s++)
        if (self->records[s].row.size != self->records[0].row.size)
            return &self->records[s];
    return NULL;
}

/* Fills the zeroed map, and returns the number of columns that hold a residue. */
static int map_columns(const raw_records *self, int width, int *column_of)
{
    for (int s = 0; s < self->count; s++) {
        const char *row = self->records[s].row.bytes;
        for (int c = 0; c < width; c++)
            column_of[c] |= row[c] != '-';
    }
    int columns = 0;
    for (int c = 0; c < width; c++)
        column_of[c] = column_of[c] ? columns++ : GAP;
    return columns;
}

bf_status raw_records_take_alignment(const raw_records *self, input *out, bf_error *err)
{
    const int width = (int)self->records[0].row.size;
    out->column_of = calloc((size_t)width + 1, sizeof *out->column_of);
    if (out->column_of == NULL)
        return error_memory(err);
    out->file_columns = width;
    const int columns = map_columns(self, width, out->column_of);
    alignment *rows = &out->state.alignment;
    const bf_status status = alignment_init(rows, self->count, columns, err);
    if (status != BF_OK)
        return status;
    rows->columns = columns;
    out->given |= PART_ALIGNMENT;
    out->gapped = self->aligned_format;
    for (int s = 0; s < self->count; s++) {
        const char *text = self->records[s].row.bytes;
        int16_t *cells = alignment_row(rows, s);
        int position = 0;
        for (int c = 0; c < width; c++)
            if (out->column_of[c] != GAP)
                *cells++ = (int16_t)(text[c] != '-' ? position++ : GAP);
        out->gapped |= position < columns;
    }
    return BF_OK;
}

/* Adds a line's pairs. One that loses an all-gap column is opened, and one that an earlier line
 * contradicts is left out. */
static bf_status take_pairs(const raw_records *self, const track *line, input *out, bf_error *err)
{
    structure *pairs = &out->state.structure;
    const int width = (int)line->text.size;
    if (width != out->file_columns && width != pairs->length)
        return error_at(err, self->source, line->line,
                        "the structure has length %d, but the alignment has %d columns; give one "
                        "symbol a column",
                        width, out->file_columns);
    structure written;
    bf_status status = structure_init(&written, width, width, err);
    if (status == BF_OK && brackets_parse(line->text.bytes, &written, err) != BF_OK)
        status = error_at(err, self->source, line->line, "consensus structure: %s", err->message);
    int clashes = 0;
    for (int c = 0; c < width && status == BF_OK; c++) {
        const int mate = written.partner[c];
        if (mate < c)
            continue;
        const int i = width == pairs->length ? c : out->column_of[c];
        const int j = width == pairs->length ? mate : out->column_of[mate];
        if (i == GAP || j == GAP || pairs->partner[i] == j)
            continue;
        if (pairs->partner[i] == UNPAIRED && pairs->partner[j] == UNPAIRED)
            structure_pair(pairs, i, j, written.page[c]);
        else
            clashes++;
    }
    if (clashes > 0)
        warn(
            self->options.warnings,
            "%s:%zu: a column has one partner, so this line loses %d of its pairs to earlier lines",
            self->source, line->line, clashes);
    structure_free(&written);
    return status;
}

bf_status raw_records_take_consensus(const raw_records *self, input *out, bf_error *err)
{
    const int columns = out->state.alignment.columns;
    structure_free(&out->state.structure);
    bf_status status = structure_init(&out->state.structure, columns, columns, err);
    if (status == BF_OK)
        status = take_pairs(self, &self->consensus, out, err);
    for (int k = 0; k < CONSENSUS_LINES && status == BF_OK; k++)
        if (self->further[k].brackets.text.size > 0)
            status = take_pairs(self, &self->further[k].brackets, out, err);
    out->given |= PART_STRUCTURE;
    return status;
}

bf_status raw_records_take_tree(const raw_records *self, const family *sequences, input *out,
                                bf_error *err)
{
    bool has_lengths = false;
    const bf_status status = tree_parse(self->tree.text.bytes, self->source, self->tree.line,
                                        sequences, &out->state.tree, &has_lengths, err);
    out->given |= has_lengths ? PART_TREE : PART_TOPOLOGY;
    return status;
}
