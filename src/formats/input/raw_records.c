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
        record->starred = false;
        for (int kind = 0; kind < TRACKS; kind++)
            buffer_cut(&record->tracks[kind].text, 0);
    }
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

bf_status raw_records_add_row(raw_records *self, const char *name, const char *letters,
                              size_t block, size_t line, bf_error *err)
{
    raw_record *record;
    const bf_status status = raw_records_find(self, name, line, &record, err);
    if (status != BF_OK)
        return status;
    if (record->block == block)
        return error_at(err, self->source, line,
                        "the name '%s' is used twice in one block; rename or remove one", name);
    if (record->block == 0)
        record->line = line;
    record->block = block;
    return raw_records_add_letters(self, record, letters, line, err);
}

static bf_status refuse_letter(const raw_records *self, const raw_record *record, const char *at,
                               size_t line, bf_error *err)
{
    const bool amino_acid = strchr("EFILPQZJOefilpqzjo", *at) != NULL;
    return error_at(err, self->source, line,
                    "'%.*s' at position %d of '%s' is not a nucleotide; %s", character_length(at),
                    at, record->residues + 1, record->name,
                    amino_acid ? "protein cannot be used, and a modified base needs its plain "
                                 "letter or N"
                               : "use A, C, G, U, T, IUPAC codes, and '-' for gaps");
}

static bf_status check_size(const raw_records *self, const raw_record *record, size_t line,
                            bf_error *err)
{
    if (record->residues > MAX_LENGTH)
        return error_at(err, self->source, line,
                        "'%s' is longer than the limit of %d nt; cut out the region of interest",
                        record->name, MAX_LENGTH);
    if (record->row.size > MAX_COLUMNS)
        return error_at(err, self->source, line,
                        "'%s' is wider than the limit of %d columns; remove all-gap columns",
                        record->name, MAX_COLUMNS);
    return BF_OK;
}

bf_status raw_records_add_letters(const raw_records *self, raw_record *record, const char *letters,
                                  size_t line, bf_error *err)
{
    const bf_status status = buffer_reserve(&record->row, strnlen(letters, MAX_COLUMNS + 1), err);
    if (status != BF_OK)
        return status;
    char *row = record->row.bytes;
    size_t size = record->row.size;
    int residues = record->residues;
    bool starred = record->starred;
    const char *wrong = NULL;
    for (const char *at = letters; *at != '\0' && size <= MAX_COLUMNS && wrong == NULL; at++) {
        const char meaning = letter_meaning(*at);
        if (meaning == '-') {
            row[size++] = meaning;
        } else if (meaning == SPACING || meaning == '*') {
            starred |= meaning == '*';
        } else if (meaning == NOT_A_LETTER || starred) {
            wrong = meaning == NOT_A_LETTER ? at : "*";
        } else {
            row[size++] = meaning;
            residues++;
        }
    }
    buffer_cut(&record->row, size);
    record->residues = residues;
    record->starred = starred;
    return wrong != NULL ? refuse_letter(self, record, wrong, line, err)
                         : check_size(self, record, line, err);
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
