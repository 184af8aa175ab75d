#include "core/family.h"

#include <search.h>
#include <string.h>

#include "core/alphabet.h"
#include "core/numbering.h"
#include "core/numbers.h"

static void sequence_init(sequence *self, const char *name, const char *row, pool *memory)
{
    size_t length = 0;
    for (const char *at = row; *at != '\0'; at++)
        length += mask_of_letter(*at) != 0;
    char *letters = POOL_NEW(memory, char, length + 1);
    uint8_t *masks = POOL_NEW(memory, uint8_t, length);
    *self = (sequence){pool_text(memory, name, strlen(name)), letters, masks, 0};
    for (const char *at = row; *at != '\0' && !memory->failed; at++) {
        const uint8_t mask = mask_of_letter(*at);
        if (mask == 0)
            continue;
        letters[self->length] = (char)(*at == 'x' || *at == 'X' ? 'X' : mask_letter(mask));
        masks[self->length++] = mask;
    }
}

static int compare_names(const void *a, const void *b)
{
    return strcmp(((const sequence *)a)->name, ((const sequence *)b)->name);
}

static void index_name(family *self, int s)
{
    self->memory.failed =
        self->memory.failed || tsearch(&self->sequences[s], &self->by_name, compare_names) == NULL;
}

bf_status family_init(family *self, int count, const char *const *names, const char *const *rows,
                      bf_error *err)
{
    *self = (family){.count = count};
    self->sequences = POOL_NEW(&self->memory, sequence, count);
    for (int s = 0; s < count && !self->memory.failed; s++) {
        sequence_init(&self->sequences[s], names[s], rows != NULL ? rows[s] : "", &self->memory);
        index_name(self, s);
        self->longest = max_int(self->longest, self->sequences[s].length);
        self->residues += self->sequences[s].length;
    }
    if (self->memory.failed) {
        family_free(self);
        return error_memory(err);
    }
    return BF_OK;
}

void family_free(family *self)
{
    if (self->memory.blocks != NULL) /* a copy with an empty pool owns nothing */
        search_tree_free(&self->by_name);
    pool_free(&self->memory);
    *self = (family){0};
}

int family_find(const family *self, const char *name)
{
    sequence **found = tfind(&(sequence){.name = name}, &self->by_name, compare_names);
    return found != NULL ? (int)(*found - self->sequences) : -1;
}

void family_rename(family *self, int s, const char *name)
{
    tdelete(&self->sequences[s], &self->by_name, compare_names);
    self->sequences[s].name = name;
    index_name(self, s);
}

bool family_equal(const family *a, const family *b)
{
    bool equal = a->count == b->count;
    for (int s = 0; equal && s < a->count; s++)
        equal = strcmp(a->sequences[s].name, b->sequences[s].name) == 0 &&
                strcmp(a->sequences[s].letters, b->sequences[s].letters) == 0;
    return equal;
}

static char complement(const sequence *of, int i)
{
    const uint8_t mask = of->masks[i];
    if (mask == MASK_ANY)
        return of->letters[i];
    return mask_letter(mask_complement(mask));
}

bf_status family_of_excerpts(family *self, const family *whole, const excerpt *excerpts, int count,
                             bf_error *err)
{
    *self = (family){0};
    pool memory = {0};
    const char **names = POOL_NEW(&memory, const char *, count);
    const char **rows = POOL_NEW(&memory, const char *, count);
    for (int k = 0; k < count && !memory.failed; k++) {
        const excerpt part = excerpts[k];
        const sequence *source = &whole->sequences[part.sequence];
        char *letters =
            pool_text(&memory, source->letters + part.from, (size_t)(part.to - part.from));
        if (letters == NULL)
            break;
        for (int i = part.from; part.reversed && i < part.to; i++)
            letters[part.to - 1 - i] = complement(source, i);
        names[k] = source->name;
        rows[k] = letters;
    }
    return pool_finish(&memory, memory.failed ? BF_OK : family_init(self, count, names, rows, err),
                       err);
}
