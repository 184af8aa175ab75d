/* Pairs among sites: the columns of an alignment, or the positions of one sequence. */
#ifndef BF_CORE_STRUCTURE_H
#define BF_CORE_STRUCTURE_H
#include <stdbool.h>
#include <stdint.h>

#include "core/errors.h"

enum { UNPAIRED = -1 };
enum { PAGES = 2 }; /* in a sampled state; structures that users give may have more */

typedef struct {
    int length;
    int capacity;
    int *partner;  /* from 0, or UNPAIRED */
    uint8_t *page; /* equal at both ends of a pair, 0 if unpaired; each page is nested */
} structure;

/* `length` unpaired sites, with room for `capacity`. Failure zeroes *self. */
bf_status structure_init(structure *self, int length, int capacity, bf_error *err);
void structure_free(structure *self);

/* Makes it `length` unpaired sites. */
void structure_clear(structure *self, int length);
void structure_copy(structure *to, const structure *from);
bool structure_equal(const structure *a, const structure *b);
int structure_pair_count(const structure *self);

static inline void structure_pair(structure *self, int i, int j, int page)
{
    self->partner[i] = j;
    self->partner[j] = i;
    self->page[i] = self->page[j] = (uint8_t)page;
}

/* Opens the pair that holds site i. */
static inline void structure_unpair(structure *self, int i)
{
    const int j = self->partner[i];
    self->partner[i] = self->partner[j] = UNPAIRED;
    self->page[i] = self->page[j] = 0;
}

/* Whether a pair (i, j), i < j, would cross a pair on this page. */
bool structure_crosses(const structure *self, int i, int j, int page);

/* Projects column pairs onto an alignment row; *out needs room for the row's residues. */
void structure_project(const structure *columns, const int16_t *row, structure *out);

/* Makes *to `length` sites with the pairs of `from`, whose site i becomes new_site[i]. A pair is
 * dropped if that is negative for either of its sites. */
void structure_carry(const structure *from, const int *new_site, int length, structure *to);

#endif
