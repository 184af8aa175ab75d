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

/* The same for a numbering of texts. A new text is not copied, and must outlive the keys. */
int number_of_text(numbering *self, const char *text);

/* The number of a text that has one, or -1. */
int numbering_find(const numbering *self, const char *text);

/* Releases the keys. `count` and `failed` stay. */
void numbering_finish(numbering *self);

/* Empties a tree of tsearch that does not own its items. */
void search_tree_free(void **root);

#endif
