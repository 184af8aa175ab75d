/* Gives every record a name of its own. Searches of databases return records twice, and several
 * hits under one name. */
#include "formats/input/raw_records.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "io/utf8.h"

static int compare_name_with(const void *name, const void *entry)
{
    return strcmp(name, (*(raw_record *const *)entry)->name);
}

/* Ties keep the order of the file. */
static int compare_names(const void *a, const void *b)
{
    const raw_record *first = *(raw_record *const *)a, *second = *(raw_record *const *)b;
    const int order = strcmp(first->name, second->name);
    return order != 0 ? order : (first > second) - (first < second);
}

static int compare_contents(const raw_record *first, const raw_record *second)
{
    const int order = strcmp(first->title, second->title);
    return order != 0 ? order : strcmp(buffer_text(&first->row), buffer_text(&second->row));
}

static int compare_records(const void *a, const void *b)
{
    const int order = compare_contents(*(raw_record *const *)a, *(raw_record *const *)b);
    return order != 0 ? order : compare_names(a, b);
}

static raw_record **sort_records(raw_records *self, int compare(const void *, const void *))
{
    raw_record **sorted = POOL_NEW(&self->memory, raw_record *, self->count);
    for (int s = 0; sorted != NULL && s < self->count; s++)
        sorted[s] = &self->records[s];
    if (sorted != NULL)
        qsort(sorted, (size_t)self->count, sizeof(raw_record *), compare);
    return sorted;
}

bf_status raw_records_drop_repeats(raw_records *self, bf_error *err)
{
    raw_record **sorted = sort_records(self, compare_records);
    bool *repeats = POOL_NEW(&self->memory, bool, self->count);
    if (self->memory.failed)
        return error_memory(err);
    for (int k = 1; k < self->count; k++)
        repeats[sorted[k] - self->records] = compare_contents(sorted[k - 1], sorted[k]) == 0;
    name_list dropped = {0};
    for (int s = 0; s < self->count; s++) {
        if (repeats[s]) {
            name_list_add(&dropped, self->records[s].name);
            raw_record_free(&self->records[s]);
        } else {
            self->records[s - dropped.count] = self->records[s];
        }
    }
    self->count -= dropped.count;
    if (dropped.count > 0)
        warn(self->options.warnings,
             "%s: where a header and its sequence are given twice, only the first record is read: "
             "%s",
             self->source, name_list_finish(&dropped));
    return BF_OK;
}

/* Where records share a first word and their headers differ, the whole headers are the names. */
static void lengthen_names(raw_records *self, raw_record **sorted)
{
    name_list renamed = {0};
    for (int first = 0, end = 1; first < self->count; first = end++) {
        bool differ = false;
        for (; end < self->count && strcmp(sorted[end]->name, sorted[first]->name) == 0; end++)
            differ |= strcmp(sorted[end]->title, sorted[first]->title) != 0;
        for (int k = first; k < end && differ; k++) {
            sorted[k]->name = sorted[k]->title;
            name_list_add(&renamed, sorted[k]->name);
        }
    }
    if (renamed.count > 0)
        warn(self->options.warnings,
             "%s: %d headers share their first word, so they are named by the whole header, with "
             "'_' for blanks: %s",
             self->source, renamed.count, name_list_finish(&renamed));
}

/* The second record of a name becomes NAME_2, or takes the next number that the file leaves free.
 */
static bf_status number_names(raw_records *self, raw_record **sorted, bf_error *err)
{
    const size_t count = (size_t)self->count;
    const char **numbered = POOL_NEW(&self->memory, const char *, count);
    for (int k = 1, number = 1; k < self->count && !self->memory.failed; k++) {
        char name[2 * MAX_NAME_BYTES + 16];
        if (strcmp(sorted[k]->name, sorted[k - 1]->name) != 0) {
            number = 1;
            continue;
        }
        do
            snprintf(name, sizeof name, "%s_%d", sorted[k]->name, ++number);
        while (bsearch(name, sorted, count, sizeof(raw_record *), compare_name_with) != NULL);
        numbered[sorted[k] - self->records] = pool_text(&self->memory, name, strlen(name));
    }
    if (self->memory.failed)
        return error_memory(err);
    name_list renamed = {0};
    for (int s = 0; s < self->count; s++) {
        if (numbered[s] != NULL) {
            self->records[s].name = numbered[s];
            name_list_add(&renamed, numbered[s]);
        }
    }
    /* Blocks that run together would pass for an alignment in which every name comes again. */
    const int names = self->count - renamed.count;
    if (self->records[0].block > 0 && names > 1 && renamed.count >= names &&
        numbered[names - 1] == NULL && numbered[names] != NULL)
        return error_at(err, self->source, self->records[names].line,
                        "the names come again within one block; put an empty line between blocks, "
                        "or rename the rows");
    if (renamed.count > 0)
        warn(self->options.warnings, "%s: where sequences share a name, the later are numbered: %s",
             self->source, name_list_finish(&renamed));
    return BF_OK;
}

bf_status raw_records_settle_names(raw_records *self, bf_error *err)
{
    raw_record **sorted = sort_records(self, compare_names);
    if (sorted == NULL)
        return error_memory(err);
    lengthen_names(self, sorted);
    qsort(sorted, (size_t)self->count, sizeof(raw_record *), compare_names);
    bf_status status = number_names(self, sorted, err);
    for (int s = 0; s < self->count && status == BF_OK; s++) {
        const raw_record *record = &self->records[s];
        if (strlen(record->name) > MAX_NAME_BYTES)
            return error_at(err, self->source, record->line,
                            "the header shares its first word with another, and is longer than "
                            "the limit of %d bytes for a name; rename it",
                            MAX_NAME_BYTES);
        status = utf8_require(record->name, self->source, record->line, err);
    }
    return status;
}
