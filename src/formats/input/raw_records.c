#include "formats/input/raw_records.h"

#include <stdlib.h>
#include <string.h>

#include "core/numbers.h"
#include "formats/brackets.h"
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

void raw_record_free(raw_record *record)
{
    buffer_free(&record->row);
    buffer_free(&record->partners);
    for (int kind = 0; kind < TRACKS; kind++)
        buffer_free(&record->tracks[kind].text);
}

void raw_records_remove_last(raw_records *self)
{
    raw_record_free(&self->records[--self->count]);
    if (self->count < self->indexed || self->count == 0) {
        numbering_finish(&self->names);
        buffer_free(&self->namesakes);
        self->names = (numbering){0};
        self->indexed = 0;
    }
}

void raw_records_free(raw_records *self)
{
    while (self->count > 0)
        raw_records_remove_last(self);
    raw_records_clear_rows(self);
    for (int kind = 0; kind < TRACKS; kind++)
        buffer_free(&self->shared[kind].text);
    free(self->records);
    pool_free(&self->memory);
    *self = (raw_records){0};
}

void raw_records_clear_rows(raw_records *self)
{
    for (int s = 0; s < self->count; s++) {
        raw_record *record = &self->records[s];
        raw_record_free(record);
        *record = (raw_record){.name = record->name,
                               .title = record->title,
                               .line = record->line,
                               .next_namesake = record->next_namesake};
    }
    for (int k = 0; k < CONSENSUS_LINES && self->further[k].tag[0] != '\0'; k++) {
        self->further[k].tag[0] = '\0';
        buffer_free(&self->further[k].brackets.text);
    }
    buffer_free(&self->consensus.text);
    buffer_free(&self->tree.text);
    buffer_free(&self->id);
}

bf_status raw_records_add(raw_records *self, const char *header, size_t line, raw_record **out,
                          bf_error *err)
{
    const size_t name_length = strcspn(header, BLANKS);
    const char *mark = strstr(header + name_length, PREDICTED_TITLE);
    /* A title that is cut here is still too long to become a name. */
    const int title_length = clipped_length(
        header, min_int(2 * MAX_NAME_BYTES, mark != NULL ? (int)(mark - header) : INT_MAX));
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
    const char *name =
        header[name_length] == '\0' ? title : pool_text(&self->memory, header, name_length);
    if (self->memory.failed)
        return error_memory(err);
    join_words(trim_blanks(title));
    self->last_found = self->count;
    self->records[self->count++] =
        (raw_record){.name = name, .title = title, .line = line, .predicted = mark != NULL};
    return utf8_require(name, self->source, line, err);
}

typedef struct {
    int first, last;
    int found; /* most recently */
} namesakes;

static bf_status index_names(raw_records *self, bf_error *err)
{
    for (; self->indexed < self->count; self->indexed++) {
        const int s = self->indexed, known = self->names.count;
        const int number = number_of_text(&self->names, self->records[s].name);
        if (self->names.failed)
            return error_memory(err);
        if (number < known) {
            namesakes *all = (namesakes *)self->namesakes.bytes + number;
            self->records[all->last].next_namesake = s;
            all->last = all->found = s;
        } else if (buffer_add(&self->namesakes, &(namesakes){s, s, s}, sizeof(namesakes), err) !=
                   BF_OK) {
            return BF_ERR_MEMORY;
        }
    }
    return BF_OK;
}

/* Records of one name take turns. Outside a block, a line that repeats the last name is for the
 * same record. Returns -1 if all have a row in the block. */
static int next_namesake(const raw_records *self, const namesakes *all, size_t block)
{
    const raw_record *records = self->records;
    if (block == 0 && all->found == self->last_found)
        return all->found;
    if (block == 0)
        return all->found == all->last ? all->first : records[all->found].next_namesake;
    int s = records[all->found].block == block ? all->found : all->first;
    while (s != all->last && records[s].block == block)
        s = records[s].next_namesake;
    return records[s].block == block ? -1 : s;
}

bf_status raw_records_find(raw_records *self, const char *name, size_t block, size_t line,
                           raw_record **out, bf_error *err)
{
    if (index_names(self, err) != BF_OK)
        return BF_ERR_MEMORY;
    const int number = numbering_find(&self->names, name);
    namesakes *all = number >= 0 ? (namesakes *)self->namesakes.bytes + number : NULL;
    const int s = all != NULL ? next_namesake(self, all, block) : -1;
    if (s < 0)
        return raw_records_add(self, name, line, out, err);
    self->last_found = all->found = s;
    *out = &self->records[s];
    return BF_OK;
}

bf_status raw_records_add_row(raw_records *self, const char *name, const char *letters,
                              size_t block, size_t line, bf_error *err)
{
    raw_record *record;
    const bf_status status = raw_records_find(self, name, block, line, &record, err);
    if (status != BF_OK)
        return status;
    if (record->block == 0)
        record->line = line;
    record->block = block;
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
    const bool cut_short = status == BF_ERR_INPUT;
    if ((status == BF_OK || cut_short) && self->options.id == NULL && ids->count > 1)
        return error_at(err, self->source, 0, "the file holds %s%d alignments (%s); %s",
                        cut_short ? "at least " : "", ids->count, name_list_finish(ids), advice);
    if (status != BF_OK || self->picked || self->options.id == NULL)
        return status;
    return error_at(err, self->source, 0, "no alignment has the ID '%s'; the file has %s",
                    self->options.id, name_list_finish(ids));
}
