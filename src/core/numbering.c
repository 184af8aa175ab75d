#include "core/numbering.h"

#include <search.h>
#include <stdlib.h>

typedef struct {
    uint64_t key;
    int number;
} numbered_key;

static int compare_keys(const void *left, const void *right)
{
    const numbered_key *a = left, *b = right;
    return (a->key > b->key) - (a->key < b->key);
}

int number_of(numbering *self, uint64_t key)
{
    const numbered_key wanted = {key, self->count};
    numbered_key **found = tfind(&wanted, &self->entries, compare_keys);
    if (found != NULL)
        return (*found)->number;
    numbered_key *entry = malloc(sizeof *entry);
    if (entry != NULL)
        *entry = wanted;
    if (entry != NULL && tsearch(entry, &self->entries, compare_keys) != NULL)
        return self->count++;
    free(entry);
    self->failed = true;
    return 0;
}

void numbering_finish(numbering *self)
{
    tdestroy(self->entries, free);
    self->entries = NULL;
}
