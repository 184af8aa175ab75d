/* Allocations that are freed together. Make all of them, then test `failed` once. */
#ifndef BF_CORE_POOL_H
#define BF_CORE_POOL_H
#include <stdbool.h>
#include <stddef.h>

#include "core/errors.h"

typedef struct {
    struct pool_block *blocks;
    bool failed;
} pool; /* zeroed is empty */

/* Zeroed and 64-byte aligned; a count of 0 is allowed. Null, with `failed` set, on failure. */
void *pool_alloc(pool *self, size_t count, size_t size);
#define POOL_NEW(self, type, count) ((type *)pool_alloc(self, (size_t)(count), sizeof(type)))

/* A terminated copy of the first `length` bytes. */
char *pool_text(pool *self, const char *text, size_t length);

/* Takes over the blocks of `other`, and leaves that empty. */
void pool_adopt(pool *self, pool *other);

/* Frees every block and leaves the pool empty. The pool itself may live in one of its blocks. */
void pool_free(pool *self);

/* Frees scratch memory. Returns `status`, or if the pool has failed, that error. */
bf_status pool_finish(pool *self, bf_status status, bf_error *err);

#endif
