/* Gives every record a name of its own. Searches of databases return records twice, and several
 * hits under one name. */
#include "formats/input/raw_records.h"

#include <search.h>
#include <stdio.h>
#include <string.h>

#include "io/utf8.h"

static int compare_names(const void *a, const void *b)
{
    return strcmp(((const raw_record *)a)->name, ((const raw_record *)b)->name);
}

static int compare_contents(const void *a, const void *b)
{
    const raw_record *first = a, *second = b;
    const int order = strcmp(first->title, second->title);
    return order != 0 ? order : strcmp(buffer_text(&first->row), buffer_text(&second->row));
}

/* Enters the record in a tree of tsearch, unless that has an equal one. Returns the one that it
 * holds. Want of memory is noted in the pool. */
static raw_record *enter(raw_records *self, raw_record *record, void **seen,
                         int compare(const void *, const void *))
{
    raw_record **found = tsearch(record, seen, compare);
    self->memory.failed |= found == NULL;
    return found != NULL ? *found : record;
}

bf_status raw_records_drop_repeats(raw_records *self, bf_error *err)
{
    void *seen = NULL;
    name_list dropped = {0};
    for (int s = 0; s < self->count; s++) {
        raw_record *record =
            memmove(&self->records[s - dropped.count], &self->records[s], sizeof *record);
        if (enter(self, record, &seen, compare_contents) != record) {
            name_list_add(&dropped, record->name);
            raw_record_free(record);
        }
    }
    search_tree_free(&seen);
    self->count -= dropped.count;
    if (dropped.count > 0)
        warn(self->options.warnings,
             "%s: where a header and its sequence are given twice, only the first record is read: "
             "%s",
             self->source, name_list_finish(&dropped));
    return self->memory.failed ? error_memory(err) : BF_OK;
}

/* Where records share a first word and their headers differ, the whole headers are the names. */
static void lengthen_names(raw_records *self)
{
    void *seen = NULL;
    for (raw_record *record = self->records; record < self->records + self->count; record++) {
        record->namesake = enter(self, record, &seen, compare_names);
        record->namesake->titles_differ |= strcmp(record->title, record->namesake->title) != 0;
    }
    search_tree_free(&seen);
    name_list renamed = {0};
    for (raw_record *record = self->records; record < self->records + self->count; record++) {
        if (record->namesake->titles_differ) {
            record->name = record->title;
            name_list_add(&renamed, record->name);
        }
    }
    if (renamed.count > 0)
        warn(self->options.warnings,
             "%s: %d headers share their first word, so they are named by the whole header, with "
             "'_' for blanks: %s",
             self->source, renamed.count, name_list_finish(&renamed));
}

/* The second record of a name becomes NAME_2, or takes the next number that the file leaves free.
 * Returns the index of the first that is numbered, or the count. */
static int number_names(raw_records *self, name_list *renamed)
{
    void *seen = NULL;
    int first = self->count;
    for (int s = 0; s < self->count; s++)
        self->records[s].namesake = enter(self, &self->records[s], &seen, compare_names);
    for (int s = 0; s < self->count; s++) {
        raw_record *record = &self->records[s], *namesake = record->namesake;
        if (namesake == record)
            continue;
        const size_t size = strlen(record->name) + sizeof "_1234567890";
        char *name = POOL_NEW(&self->memory, char, size);
        if (name == NULL)
            break;
        record->name = name;
        do
            snprintf(name, size, "%s_%d", namesake->name, ++namesake->numbered + 1);
        while (enter(self, record, &seen, compare_names) != record);
        first = renamed->count == 0 ? s : first;
        name_list_add(renamed, name);
    }
    search_tree_free(&seen);
    return first;
}

bf_status raw_records_settle_names(raw_records *self, bf_error *err)
{
    name_list renamed = {0};
    lengthen_names(self);
    const int first = number_names(self, &renamed);
    if (self->memory.failed)
        return error_memory(err);
    /* Blocks that run together would pass for an alignment in which every name comes again. */
    if (self->records[0].block > 0 && first > 1 && renamed.count >= first &&
        first + renamed.count == self->count)
        return error_at(err, self->source, self->records[first].line,
                        "the names come again within one block; put an empty line between blocks, "
                        "or rename the rows");
    for (const raw_record *record = self->records; record < self->records + self->count; record++) {
        if (strlen(record->name) > MAX_NAME_BYTES)
            return error_at(err, self->source, record->line,
                            "the header shares its first word with another, and is longer than "
                            "the limit of %d bytes for a name; rename it",
                            MAX_NAME_BYTES);
        if (utf8_require(record->name, self->source, record->line, err) != BF_OK)
            return BF_ERR_INPUT;
    }
    if (renamed.count > 0)
        warn(self->options.warnings, "%s: where sequences share a name, the later are numbered: %s",
             self->source, name_list_finish(&renamed));
    return BF_OK;
}
