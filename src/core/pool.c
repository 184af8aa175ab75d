#include "core/pool.h"

#include <stdint.h>
#include <stdlib.h>
#include <string.h>

#ifdef SANITIZED
#include <sanitizer/asan_interface.h>
#else
#define ASAN_POISON_MEMORY_REGION(start, size) ((void)0)
#endif

enum { ALIGNMENT = 64 };

struct pool_block {
    struct pool_block *next;
};

void *pool_alloc(pool *self, size_t count, size_t size)
{
    const size_t overhead = sizeof(struct pool_block) + ALIGNMENT;
    struct pool_block *block = NULL;
    /* calloc, since large blocks then cost nothing until they are touched. */
    if (size == 0 || count <= (PTRDIFF_MAX - overhead) / size)
        block = calloc(1, count * size + overhead);
    if (block == NULL) {
        self->failed = true;
        return NULL;
    }
    block->next = self->blocks;
    self->blocks = block;
    char *start = (char *)(block + 1);
    const size_t skip = (ALIGNMENT - (uintptr_t)start % ALIGNMENT) % ALIGNMENT;
    ASAN_POISON_MEMORY_REGION(start, skip);
    ASAN_POISON_MEMORY_REGION(start + skip + count * size, ALIGNMENT - skip);
    return start + skip;
}

char *pool_text(pool *self, const char *text, size_t length)
{
    char *copy = pool_alloc(self, length + 1, 1);
    if (copy != NULL && length > 0)
        memcpy(copy, text, length);
    return copy;
}

void pool_adopt(pool *self, pool *other)
{
    while (other->blocks != NULL) {
        struct pool_block *block = other->blocks;
        other->blocks = block->next;
        block->next = self->blocks;
        self->blocks = block;
    }
}

void pool_free(pool *self)
{
    struct pool_block *block = self->blocks;
    *self = (pool){0};
    while (block != NULL) {
        struct pool_block *next = block->next;
        free(block);
        block = next;
    }
}

bf_status pool_finish(pool *self, bf_status status, bf_error *err)
{
    const bool failed = self->failed;
    pool_free(self);
    return failed ? error_memory(err) : status;
}
