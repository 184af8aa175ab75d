#include "formats/input/raw_records.h"

#include <stdlib.h>
#include <string.h>

#include "formats/input/letters.h"
#include "io/utf8.h"
#include "io/words.h"

/* Keeps one place free. */
static bf_status make_room(raw_records *self, bf_error *err)
{
    if (self->count + 1 < self->capacity)
        return BF_OK;
    const int capacity = 2 * self->capacity + 8;
    raw_record *records = realloc(self->records, sizeof *records * (size_t)capacity);
    if (records == NULL)
        return error_memory(err);
    self->records = records;
    self->capacity = capacity;
    return BF_OK;
}

bf_status raw_records_init(raw_records *self, const char *source, const input_options *options,
                           bf_error *err)
{
    *self = (raw_records){.source = source};
    if (options != NULL)
        self->options = *options;
    return make_room(self, err);
}

void raw_records_remove_last(raw_records *self)
{
    raw_record *record = &self->records[--self->count];
    buffer_free(&record->row);
    buffer_free(&record->partners);
    for (int kind = 0; kind < TRACKS; kind++)
        buffer_free(&record->tracks[kind].text);
}

void raw_records_free(raw_records *self)
{
    while (self->count > 0)
        raw_records_remove_last(self);
    for (int kind = 0; kind < TRACKS; kind++)
        buffer_free(&self->shared[kind].text);
    buffer_free(&self->consensus.text);
    buffer_free(&self->tree.text);
    buffer_free(&self->id);
    free(self->records);
    pool_free(&self->memory);
    *self = (raw_records){0};
}

void raw_records_clear_rows(raw_records *self)
{
    for (int s = 0; s < self->count; s++) {
        raw_record *record = &self->records[s];
        buffer_cut(&record->row, 0);
        record->residues = 0;
        record->block = 0;
        record->plain_word = NULL;
        record->starred = record->repeated = false;
        for (int kind = 0; kind < TRACKS; kind++)
            buffer_cut(&record->tracks[kind].text, 0);
    }
    self->repeats = (name_list){0};
    buffer_cut(&self->consensus.text, 0);
    buffer_cut(&self->tree.text, 0);
    buffer_cut(&self->id, 0);
}

bf_status raw_records_add(raw_records *self, const char *header, size_t line, raw_record **out,
                          bf_error *err)
{
    const size_t name_length = strcspn(header, BLANKS);
    /* A title that is cut here is still too long to become a name. */
    const int title_length = clipped_length(header, 2 * MAX_NAME_BYTES);
    const bf_status status = make_room(self, err);
    *out = &self->records[self->count];
    if (status != BF_OK)
        return status;
    if (self->count == MAX_SEQUENCES)
        return error_at(err, self->source, line,
                        "more than the limit of %d sequences; choose a diverse subset",
                        MAX_SEQUENCES);
    if (name_length > MAX_NAME_BYTES)
        return error_at(err, self->source, line,
                        "the name '%.*s...' is longer than the limit of %d bytes; shorten it",
                        EXCERPT(header), MAX_NAME_BYTES);
    if (name_length == 0 && !self->for_structures)
        return error_at(err, self->source, line, "the sequence has no name; give it one");
    char *title = pool_text(&self->memory, header, (size_t)title_length);
    const char *name = pool_text(&self->memory, header, name_length);
    if (self->memory.failed)
        return error_memory(err);
    join_words(title);
    self->last_found = self->count;
    self->records[self->count++] = (raw_record){.name = name, .title = title, .line = line};
    return BF_OK;
}

bf_status raw_records_find(raw_records *self, const char *name, size_t line, raw_record **out,
                           bf_error *err)
{
    for (int k = 0; k < self->count; k++) {
        const int s = (self->last_found + k) % self->count;
        if (strcmp(self->records[s].name, name) == 0) {
            self->last_found = s;
            *out = &self->records[s];
            return BF_OK;
        }
    }
    return raw_records_add(self, name, line, out, err);
}

static bf_status drop_repeat(raw_records *self, raw_record *record, const char *letters,
                             size_t line, bf_error *err)
{
    raw_record again = {.name = record->name};
    bf_status status = raw_records_add_letters(self, &again, letters, line, err);
    if (status == BF_OK && strcmp(again.row.bytes, record->row.bytes + record->block_start) != 0)
        status = error_at(err, self->source, line,
                          "the name '%s' is used twice in one block, for different rows; rename "
                          "or remove one",
                          record->name);
    if (!record->repeated)
        name_list_add(&self->repeats, record->name);
    record->repeated = true;
    buffer_free(&again.row);
    return status;
}

bf_status raw_records_add_row(raw_records *self, const char *name, const char *letters,
                              size_t block, size_t line, bf_error *err)
{
    raw_record *record;
    const bf_status status = raw_records_find(self, name, line, &record, err);
    if (status != BF_OK)
        return status;
    if (record->block == block)
        return drop_repeat(self, record, letters, line, err);
    if (record->block == 0)
        record->line = line;
    record->block = block;
    record->block_start = record->row.size;
    if (count_columns(letters + strcspn(letters, BLANKS)) > 0)
        return raw_records_add_typed(self, record, letters, line, err);
    return raw_records_add_letters(self, record, letters, line, err);
}

bf_status raw_records_add_track(const raw_records *self, track *to, const char *text, size_t line,
                                bf_error *err)
{
    bf_status status = BF_OK;
    if (to->text.size == 0)
        to->line = line;
    for (text = skip_blanks(text); *text != '\0' && status == BF_OK;) {
        const size_t length = strcspn(text, BLANKS);
        if (to->text.size + length > MAX_COLUMNS)
            return error_at(err, self->source, line,
                            "the annotation is wider than the limit of %d columns", MAX_COLUMNS);
        status = buffer_add(&to->text, text, length, err);
        text = skip_blanks(text + length);
    }
    return status;
}

bf_status raw_records_check_choice(const raw_records *self, name_list *ids, bf_status status,
                                   bf_error *err)
{
    const char *advice = self->for_structures ? "keep only one" : "pick one with --id ID";
    /* A whole database exceeds the size limit, but the more useful error is that it has many
     * records. */
    if (status == BF_ERR_INPUT && self->options.id == NULL && ids->count > 1)
        return error_at(err, self->source, 0, "the file holds several alignments (%s); %s",
                        name_list_finish(ids), advice);
    if (status != BF_OK || self->picked)
        return status;
    if (self->options.id != NULL)
        return error_at(err, self->source, 0, "no alignment has the ID '%s'; the file has %s",
                        self->options.id, name_list_finish(ids));
    if (ids->count > 1)
        return error_at(err, self->source, 0, "the file holds %d alignments (%s); %s", ids->count,
                        name_list_finish(ids), advice);
    return BF_OK;
}
