#include "formats/state_file.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "core/pages.h"
#include "formats/alignment_write.h"
#include "formats/input/parsers.h"

void state_file_write(output *out, const family *sequences, const state *at, uint64_t number)
{
    char id[32];
    snprintf(id, sizeof id, "state.%" PRIu64, number);
    stockholm_write(out, &(annotated_alignment){.family = sequences,
                                                .alignment = &at->alignment,
                                                .id = id,
                                                .consensus = &at->structure,
                                                .tree = &at->tree,
                                                .no_consensus_sequence = true});
}

struct state_reader {
    text_reader *text;
    bool growing;
    raw_records record; /* keeps the first record's names, and so their order */
    input first;        /* for its family */
    input current;
};

bf_status state_reader_open(const char *path, bool growing, state_reader **out, bf_error *err)
{
    *out = NULL;
    state_reader *self = calloc(1, sizeof *self);
    if (self == NULL)
        return error_memory(err);
    self->growing = growing;
    bf_status status =
        raw_records_init(&self->record, NULL, &(input_options){.ignore_row_structures = true}, err);
    /* A copy, since callers make the paths of run files in passing. */
    const char *kept = pool_text(&self->record.memory, path, strlen(path));
    if (status == BF_OK)
        status = kept != NULL ? text_open(kept, &self->text, err) : error_memory(err);
    if (status != BF_OK) {
        state_reader_close(self);
        return status;
    }
    self->record.source = text_name(self->text);
    text_allow_any_size(self->text);
    *out = self;
    return BF_OK;
}

void state_reader_close(state_reader *self)
{
    if (self == NULL)
        return;
    text_close(self->text);
    raw_records_free(&self->record);
    input_free(&self->first);
    input_free(&self->current);
    free(self);
}

const family *state_reader_family(const state_reader *self)
{
    return self->first.family.count > 0 ? &self->first.family : NULL;
}

static bf_status check_rows(const state_reader *self, bf_error *err)
{
    const raw_records *record = &self->record;
    const family *sequences = &self->first.family;
    for (int s = 0; s < record->count; s++)
        if (s >= sequences->count ||
            raw_records_first_difference(&record->records[s], &sequences->sequences[s]) >= 0)
            return TEXT_ERROR(self->text, err,
                              "'%s' in the record that ends here is not as in the first record; "
                              "all must hold the same sequences",
                              record->records[s].name);
    const raw_record *uneven = raw_records_uneven_row(record);
    if (uneven != NULL)
        return error_at(err, record->source, uneven->line,
                        "rows of unequal width: '%s' has %zu columns, not %zu", uneven->name,
                        uneven->row.size, record->records[0].row.size);
    return BF_OK;
}

/* Other programs cross brackets and use any letters; their pairs are laid out anew. */
static bf_status take_structure(state_reader *self, bf_error *err)
{
    structure *pairs = &self->current.state.structure;
    const int columns = self->current.state.alignment.columns;
    if (self->record.consensus.text.size == 0)
        return structure_init(pairs, columns, columns, err);
    bf_status status = raw_records_take_consensus(&self->record, &self->current, err);
    if (status != BF_OK)
        return status;
    int *scratch = calloc(2 * (size_t)columns, sizeof *scratch);
    if (scratch == NULL)
        return error_memory(err);
    if (!pages_are_nested(pairs, scratch) && !pages_canonical(pairs, scratch))
        status = error_at(err, self->record.source, self->record.consensus.line,
                          "the structure's pseudoknots need a third page, and the model has two; "
                          "remove one of the crossing helices");
    free(scratch);
    return status;
}

static bf_status take_state(state_reader *self, bf_error *err)
{
    bf_status status = BF_OK;
    if (state_reader_family(self) == NULL)
        status = raw_records_take_family(&self->record, &self->first, err);
    if (status == BF_OK)
        status = check_rows(self, err);
    if (status == BF_OK)
        status = raw_records_take_alignment(&self->record, &self->current, err);
    if (status == BF_OK)
        status = take_structure(self, err);
    if (status == BF_OK && self->record.tree.text.size > 0)
        return raw_records_take_tree(&self->record, &self->first.family, &self->current, err);
    if (status == BF_OK)
        return TEXT_ERROR(self->text, err,
                          "the record that ends here has no tree; add a line '#=GF NH' with one");
    return status;
}

static bf_status read_record(state_reader *self, raw_records *into, bool *found, bf_error *err)
{
    record_end end;
    const bf_status status = parse_stockholm_record(into, self->text, &end, err);
    *found = status == BF_OK && end == RECORD_WHOLE;
    if (status == BF_OK && end == RECORD_CUT && !self->growing)
        return refuse_cut_record(self->text, err);
    return status;
}

bf_status state_reader_next(state_reader *self, const state **at, bf_error *err)
{
    bool found;
    input_free(&self->current);
    raw_records_clear_rows(&self->record);
    bf_status status = read_record(self, &self->record, &found, err);
    if (found)
        status = take_state(self, err);
    *at = found && status == BF_OK ? &self->current.state : NULL;
    return status;
}

bf_status state_reader_skip(state_reader *self, bool *found, bf_error *err)
{
    if (state_reader_family(self) != NULL)
        return read_record(self, NULL, found, err);
    const state *at;
    const bf_status status = state_reader_next(self, &at, err);
    *found = at != NULL;
    return status;
}
