/* Little-endian binary data. One function describes a layout for both writing and reading, so
 * that the two cannot drift apart. After a failure, reading gives the lowest value allowed. */
#ifndef BF_STORE_CODEC_H
#define BF_STORE_CODEC_H
#include "core/pool.h"
#include "core/state.h"
#include "io/output.h"

typedef struct {
    output *out;       /* null when reading */
    uint32_t checksum; /* CRC-32 of what was written */

    const uint8_t *next;
    size_t left;
    pool *memory;          /* for what is read */
    bool failed;           /* the data ran out or broke a rule, or memory did */
    bool lacks_polytomies; /* see store/migration.h */
} codec;

void codec_bytes(codec *self, void *bytes, size_t size);
void codec_whole(codec *self, uint64_t *value, size_t size);
void codec_int(codec *self, int *value, int low, int high);
void codec_real(codec *self, double *value, double low, double high);

/* When reading, new room for `count` items that take at least `stored_size` bytes of the data each;
 * null on failure. When writing, `items`. */
void *codec_array(codec *self, void *items, size_t count, size_t size, size_t stored_size);

/* Keeps the numbering of nodes and edges, on which a chain's future depends. */
void codec_state(codec *self, state *at);

#endif
