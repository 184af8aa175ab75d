#include "posterior/likelihood/site_patterns.h"

#include <string.h>

#include "core/numbers.h"

enum { EMPTY = -1 };

void site_patterns_init(site_patterns *self, int leaves, int max_columns, pool *memory)
{
    const int capacity = site_patterns_capacity(max_columns);
    *self = (site_patterns){
        .repeats = POOL_NEW(memory, double, capacity),
        .codes = pool_alloc(memory, (size_t)leaves, (size_t)capacity),
        .keys = POOL_NEW(memory, uint64_t, 2 * capacity),
        .buckets = POOL_NEW(memory, int, 4 * capacity),
        .sites = POOL_NEW(memory, column_pair, capacity),
    };
}

static void fingerprint_letters(const transitions *tables, const alignment *columns, uint64_t *keys)
{
    const int count = columns->columns;
    memset(keys, 0, sizeof *keys * (size_t)count);
    for (int leaf = 0; leaf < columns->rows; leaf++) {
        const uint8_t *symbols = tables->alphabets[leaf].symbols;
        const int16_t *row = alignment_row(columns, leaf);
        const uint64_t factor = mix_bits((uint64_t)leaf + 1);
        for (int c = 0; c < count; c++)
            keys[c] += factor * symbols[row[c]];
    }
}

static void close_kind(site_patterns *self, site_kind kind, int count)
{
    self->first[kind] = self->total;
    self->count[kind] = count;
    for (; count % PRUNE_BLOCK != 0; count++)
        self->repeats[self->total + count] = 0;
    self->total += count;
}

/* Appends the patterns of one kind of site, each with the first site that shows it. */
static void list_patterns(site_patterns *self, site_kind kind, const structure *pairs)
{
    const uint64_t *column_keys = self->keys;
    uint64_t *pattern_keys = self->keys + pairs->length;
    double *repeats = self->repeats + self->total;
    size_t size = 2;
    while (size < 2 * (size_t)pairs->length)
        size *= 2;
    memset(self->buckets, EMPTY, size * sizeof *self->buckets);
    int count = 0;
    for (int c = 0; c < pairs->length; c++) {
        const int mate = pairs->partner[c];
        if (kind == SITE_PAIR ? mate < c : mate != UNPAIRED)
            continue;
        const uint64_t key =
            mix_bits(mix_bits(column_keys[c] + 1) + (kind == SITE_PAIR ? column_keys[mate] : 0));
        size_t at = key & (size - 1);
        while (self->buckets[at] != EMPTY && pattern_keys[self->buckets[at]] != key)
            at = (at + 1) & (size - 1);
        if (self->buckets[at] == EMPTY) {
            self->sites[self->total + count] = (column_pair){c, mate};
            pattern_keys[count] = key;
            repeats[count] = 0;
            self->buckets[at] = count++;
        }
        repeats[self->buckets[at]]++;
    }
    close_kind(self, kind, count);
}

void site_patterns_read_row(site_patterns *self, const transitions *tables,
                            const alignment *columns, int leaf)
{
    uint8_t *codes = self->codes + (size_t)leaf * (size_t)self->total;
    for (site_kind kind = 0; kind < SITE_KINDS; kind++)
        transitions_leaf_codes(tables, columns, leaf, kind, self->sites + self->first[kind],
                               self->count[kind], codes + self->first[kind]);
}

void site_patterns_find(site_patterns *self, const transitions *tables, const alignment *columns,
                        const structure *pairs)
{
    fingerprint_letters(tables, columns, self->keys);
    self->total = 0;
    list_patterns(self, SITE_COLUMN, pairs);
    list_patterns(self, SITE_PAIR, pairs);
    for (int leaf = 0; leaf < columns->rows; leaf++)
        site_patterns_read_row(self, tables, columns, leaf);
}

void site_patterns_list(site_patterns *self, const transitions *tables, const alignment *columns,
                        int pairs)
{
    self->total = 0;
    for (site_kind kind = 0; kind < SITE_KINDS; kind++) {
        const int count = kind == SITE_PAIR ? pairs : columns->columns - 2 * pairs;
        for (int k = 0; k < count; k++) {
            const int left = kind == SITE_PAIR ? 2 * k : 2 * pairs + k;
            self->sites[self->total + k] = (column_pair){left, left + 1};
            self->repeats[self->total + k] = 1;
        }
        close_kind(self, kind, count);
    }
    for (int leaf = 0; leaf < columns->rows; leaf++)
        site_patterns_read_row(self, tables, columns, leaf);
}
