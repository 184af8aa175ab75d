#include "core/numbering.h"

#include <search.h>
#include <stdlib.h>
#include <string.h>

typedef struct {
    uint64_t key;
    const char *text; /* the key, if not null */
    int number;
} numbered_key;

static int compare_keys(const void *left, const void *right)
{
    const numbered_key *a = left, *b = right;
    return a->text != NULL ? strcmp(a->text, b->text) : (a->key > b->key) - (a->key < b->key);
}

static int enter(numbering *self, numbered_key wanted)
{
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

int number_of(numbering *self, uint64_t key)
{
    return enter(self, (numbered_key){key, NULL, self->count});
}

int number_of_text(numbering *self, const char *text)
{
    return enter(self, (numbered_key){0, text, self->count});
}

int numbering_find(const numbering *self, const char *text)
{
    numbered_key **found = tfind(&(numbered_key){.text = text}, &self->entries, compare_keys);
    return found != NULL ? (*found)->number : -1;
}

void numbering_finish(numbering *self)
{
    tdestroy(self->entries, free);
    self->entries = NULL;
}

static void leave_item(void *item)
{
    (void)item;
}

void search_tree_free(void **root)
{
    tdestroy(*root, leave_item);
    *root = NULL;
}
