#include "core/pages.h"

#include <stdlib.h>

#include "core/numbers.h"

/* Groups of crossing pairs, as a union-find forest over 5' sites. A pair's `page` says whether it
 * differs from its parent's, and a group's root is its first pair. */
static int find_root(const structure *self, const int *parent, int site, int *differs)
{
    *differs = 0;
    for (; parent[site] != site; site = parent[site])
        *differs ^= self->page[site];
    return site;
}

static bool separate(structure *self, int *parent, int a, int b)
{
    int a_differs;
    int b_differs;
    const int a_root = find_root(self, parent, a, &a_differs);
    const int b_root = find_root(self, parent, b, &b_differs);
    if (a_root == b_root)
        return a_differs != b_differs;
    const int later = max_int(a_root, b_root);
    parent[later] = min_int(a_root, b_root);
    self->page[later] = (uint8_t)(a_differs == b_differs);
    return true;
}

/* Leaves each pair's root in scratch[5' site]. */
bool pages_canonical(structure *self, int *scratch)
{
    int *parent = scratch;
    int *open = scratch + self->length;
    int depth = 0;
    for (int i = 0; i < self->length; i++) {
        const int mate = self->partner[i];
        self->page[i] = 0;
        if (mate > i) {
            parent[i] = i;
            open[depth++] = i;
        } else if (mate != UNPAIRED) {
            /* It crosses exactly the pairs that opened after it and are open still. */
            int place = --depth;
            for (; open[place] != mate; place--)
                if (!separate(self, parent, mate, open[place]))
                    return false;
            for (; place < depth; place++)
                open[place] = open[place + 1];
        }
    }
    for (int i = 0; i < self->length; i++) {
        if (self->partner[i] <= i)
            continue;
        const int above = parent[i];
        structure_pair(self, i, self->partner[i],
                       above == i ? 0 : self->page[i] ^ self->page[above]);
        parent[i] = parent[above];
    }
    return true;
}

static int flip_small_sides(structure *self, const int *root, int *excess)
{
    int pages = 1;
    for (int i = 0; i < self->length; i++)
        excess[i] = 0;
    for (int i = 0; i < self->length; i++)
        if (self->partner[i] > i)
            excess[root[i]] += self->page[i] == 1 ? 1 : -1;
    for (int i = 0; i < self->length; i++) {
        if (self->partner[i] <= i)
            continue;
        structure_pair(self, i, self->partner[i], self->page[i] ^ (excess[root[i]] > 0));
        pages = max_int(pages, self->page[i] + 1);
    }
    return pages;
}

/* Longest helices first, each on the first page where it fits. */
static int fill_greedily(structure *self, int *helix_length)
{
    enum { WAITING = UINT8_MAX };
    int longest = 0;
    int pages = 1;
    for (int i = self->length - 1; i >= 0; i--) {
        const int j = self->partner[i];
        self->page[i] = j == UNPAIRED ? 0 : WAITING;
        helix_length[i] = j > i;
        if (j > i + 2 && self->partner[i + 1] == j - 1) {
            helix_length[i] += helix_length[i + 1];
            helix_length[i + 1] = 0;
        }
        longest = max_int(longest, helix_length[i]);
    }
    for (int length = longest; length > 0; length--) {
        for (int i = 0; i < self->length; i++) {
            if (helix_length[i] != length)
                continue;
            int page = 0;
            while (page < WAITING - 1 && structure_crosses(self, i, self->partner[i], page))
                page++;
            for (int k = i; k < i + length; k++)
                structure_pair(self, k, self->partner[k], page);
            pages = max_int(pages, page + 1);
        }
    }
    return pages;
}

bf_status pages_largest_first(structure *self, int *pages, bf_error *err)
{
    int *scratch = calloc(2 * (size_t)self->length + 1, sizeof *scratch);
    if (scratch == NULL)
        return error_memory(err);
    if (pages_canonical(self, scratch))
        *pages = flip_small_sides(self, scratch, scratch + self->length);
    else
        *pages = fill_greedily(self, scratch);
    free(scratch);
    return BF_OK;
}

bool pages_are_nested(const structure *pairs, int *scratch)
{
    int *open = scratch;
    for (int page = 0; page < PAGES; page++) {
        for (int c = 0, depth = 0; c < pairs->length; c++) {
            const int partner = pairs->partner[c];
            if (pairs->page[c] >= PAGES)
                return false;
            if (partner == UNPAIRED || pairs->page[c] != page)
                continue;
            if (partner > c)
                open[depth++] = c;
            else if (open[--depth] != partner)
                return false;
        }
    }
    return true;
}
