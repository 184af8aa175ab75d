/* Numbers keys from 0, in the order in which they are first seen. */
#ifndef BF_CORE_NUMBERING_H
#define BF_CORE_NUMBERING_H
#include <stdbool.h>
#include <stdint.h>

typedef struct {
    void *entries; /* a tree of tsearch */
    int count;
    bool failed; /* memory ran out, and 0 was given for a new key */
} numbering;     /* zeroed is empty */

int number_of(numbering *self, uint64_t key);

/* Releases the keys. `count` and `failed` stay. */
void numbering_finish(numbering *self);

#endif
