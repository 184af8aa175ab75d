#include "formats/input/input.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "core/pages.h"
#include "formats/input/constraints.h"
#include "formats/input/parsers.h"
#include "formats/newick.h"
#include "io/utf8.h"
#include "io/words.h"

static void drop_alignment(input *self)
{
    alignment_free(&self->state.alignment);
    structure_free(&self->state.structure);
    free(self->column_of);
    self->column_of = NULL;
    self->file_columns = 0;
    self->gapped = false;
    self->given &= PART_TREE;
}

void input_free(input *self)
{
    drop_alignment(self);
    tree_free(&self->state.tree);
    family_free(&self->family);
    knowledge_free(&self->knowledge);
    free(self->id);
    free(self->warnings);
    *self = (input){0};
}

static bool has_gaps(const raw_records *from)
{
    for (int s = 0; s < from->count; s++)
        if (from->records[s].row.size > (size_t)from->records[s].residues)
            return true;
    return false;
}

static bf_status accept_uneven_rows(const raw_records *from, const raw_record *uneven,
                                    bf_error *err)
{
    const raw_record *first = &from->records[0];
    const bool needed = from->options.need_alignment || from->consensus.text.size > 0;
    bf_error note;
    error_at(needed ? err : &note, from->source, uneven->line,
             "rows of unequal width: '%s' has %zu columns and '%s' has %zu; %s", uneven->name,
             uneven->row.size, first->name, first->row.size,
             !needed                        ? "the sequences are read as unaligned"
             : from->options.need_alignment ? "an alignment is needed here, so align them first"
                                            : "the consensus structure needs equal rows");
    if (needed)
        return BF_ERR_INPUT;
    if (from->aligned_format || has_gaps(from))
        warn(from->options.warnings, "%s", note.message);
    return BF_OK;
}

/* Anchors take precedence over an alignment that is only a start. */
static bf_status reconcile_anchors(raw_records *from, input *out, bf_error *err)
{
    int *scratch = POOL_NEW(&from->memory, int, out->knowledge.anchor_count);
    if (scratch == NULL)
        return error_memory(err);
    const excerpt stray = anchors_find_stray(&out->knowledge, &out->state.alignment, scratch);
    if (stray.sequence < 0)
        return BF_OK;
    const raw_record *record = &from->records[stray.sequence];
    if (from->options.need_alignment || from->consensus.text.size > 0)
        return error_at(err, from->source, record->line,
                        "the alignment keeps position %d of '%s' out of its anchor's column; "
                        "correct the anchor or the alignment",
                        stray.from + 1, record->name);
    if (out->gapped)
        warn(from->options.warnings,
             "%s: the alignment breaks the anchor at position %d of '%s'; the sequences are read "
             "as unaligned",
             from->source, stray.from + 1, record->name);
    drop_alignment(out);
    return BF_OK;
}

static bf_status take_columns(raw_records *from, input *out, bf_error *err)
{
    const raw_record *uneven = raw_records_uneven_row(from);
    if (uneven != NULL)
        return accept_uneven_rows(from, uneven, err);
    bf_status status = raw_records_take_alignment(from, out, err);
    if (status == BF_OK && !from->options.takes_genomes)
        status = reconcile_anchors(from, out, err);
    if (status != BF_OK || from->consensus.text.size == 0)
        return status;
    int pages;
    status = raw_records_take_consensus(from, out, err);
    return status == BF_OK ? pages_largest_first(&out->state.structure, &pages, err) : status;
}

static bf_status take_records(raw_records *from, input *out, bf_error *err)
{
    if (from->options.id != NULL && !from->picked)
        warn(from->options.warnings,
             "%s: --id is ignored, as the file is neither Stockholm nor MAF", from->source);
    out->trusts_predictions = from->options.trust_row_structures;
    for (raw_record *record = from->records; record < from->records + from->count; record++) {
        if (record->predicted && !out->trusts_predictions) {
            out->has_predictions = true;
            buffer_free(&record->tracks[TRACK_STRUCTURE].text);
            buffer_free(&record->partners);
        }
    }
    bf_status status = raw_records_take_family(from, out, err);
    if (status == BF_OK)
        status = constraints_take(from, &out->family, &out->knowledge, err);
    if (status == BF_OK)
        status = take_columns(from, out, err);
    if (status == BF_OK && from->tree.text.size > 0 && from->count > 1)
        status = raw_records_take_tree(from, &out->family, out, err);
    if (status == BF_OK && from->id.size > 0 && (out->id = strdup(from->id.bytes)) == NULL)
        status = error_memory(err);
    return status;
}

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

static bf_status parse_rows(raw_records *out, const input_rows *rows, bf_error *err)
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

/* Makes the input of the records if `status` is BF_OK, and frees them. */
static bf_status finish_input(raw_records *found, bf_status status, input *out, bf_error *err)
{
    *out = (input){0};
    if (status == BF_OK)
        status = take_records(found, out, err);
    if (status != BF_OK)
        input_free(out);
    raw_records_free(found);
    return status;
}

bf_status input_read(const char *path, const input_options *options, input *out, bf_error *err)
{
    raw_records found;
    const bf_status status = raw_records_init(&found, text_source(path), options, err);
    return finish_input(
        &found, status == BF_OK ? parse_any_format(&found, path, NULL, err) : status, out, err);
}

bf_status input_parse(const char *text, const char *source, const input_options *options,
                      input *out, bf_error *err)
{
    raw_records found;
    const bf_status status = raw_records_init(&found, source, options, err);
    return finish_input(
        &found, status == BF_OK ? parse_any_format(&found, NULL, text, err) : status, out, err);
}

bf_status input_of_rows(const input_rows *rows, const char *source, const input_options *options,
                        input *out, bf_error *err)
{
    raw_records found;
    const bf_status status = raw_records_init(&found, source, options, err);
    return finish_input(&found, status == BF_OK ? parse_rows(&found, rows, err) : status, out, err);
}

bf_status input_read_tree(input *self, const char *path, const warning_sink *warnings,
                          bf_error *err)
{
    const char *source = text_source(path);
    if (self->family.count < 2)
        return error_at(err, source, 0, "a tree needs two or more sequences");
    bool has_lengths = false;
    tree_free(&self->state.tree);
    const bf_status status = tree_read(path, &self->family, &self->state.tree, &has_lengths, err);
    self->given = (self->given & ~PART_TREE) | (has_lengths ? PART_TREE : PART_TOPOLOGY);
    if (status == BF_OK && !has_lengths)
        warn(warnings, "%s: edges without a length are given %g", source, DEFAULT_EDGE_LENGTH);
    return status;
}
