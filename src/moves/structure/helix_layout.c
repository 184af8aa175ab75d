#include "moves/structure/helix_layout.h"

#include <limits.h>

#include "posterior/terms/entropy_term.h"

void helix_layout_replace(const helix_layout *from, int slot, column_helix added, helix_layout *to)
{
    const strand coming[] = {{added.left, added.left + added.length, slot},
                             {added.right + 1 - added.length, added.right + 1, slot},
                             {INT_MAX, INT_MAX, slot}};
    const strand *next = added.length > 0 ? coming : coming + 2;
    int count = 0;
    for (int k = 0; k < from->count; k++) {
        while (next->first < from->strands[k].first)
            to->strands[count++] = *next++;
        if (from->strands[k].slot != slot)
            to->strands[count++] = from->strands[k];
    }
    while (next->first < INT_MAX)
        to->strands[count++] = *next++;
    to->count = count;
}

double helix_layout_entropy(const helix_layout *self, const term_context *entropy)
{
    int opener[LAYOUT_SLOTS], mate[2 * LAYOUT_SLOTS], stretch_after[2 * LAYOUT_SLOTS];
    for (int k = self->count - 1; k >= 0; k--) {
        opener[self->strands[k].slot] = k;
        stretch_after[k] =
            k + 1 < self->count ? self->strands[k + 1].first - self->strands[k].end : 0;
    }
    for (int k = 0; k < self->count; k++) {
        mate[k] = opener[self->strands[k].slot];
        mate[mate[k]] = k;
    }
    return entropy_of_strands(entropy, mate, stretch_after, self->count);
}

bool helix_layout_fits_two_pages(const helix_layout *self)
{
    /* The helices that are open at one strand of a helix but not at the other cross it. */
    uint64_t crossed[LAYOUT_SLOTS], open = 0, unplaced = 0;
    for (int k = 0; k < self->count; k++) {
        const int slot = self->strands[k].slot;
        const uint64_t bit = UINT64_C(1) << slot;
        crossed[slot] = ((unplaced & bit) != 0 ? crossed[slot] ^ open : open) & ~bit;
        open ^= bit;
        unplaced |= bit;
    }
    /* Breadth first; the helices at one distance from the first share a page. */
    while (unplaced != 0) {
        for (uint64_t page = unplaced & -unplaced; page != 0;) {
            uint64_t others = 0;
            for (uint64_t rest = page; rest != 0; rest &= rest - 1)
                others |= crossed[__builtin_ctzll(rest)];
            if ((others & page) != 0)
                return false;
            unplaced &= ~page;
            page = others & unplaced;
        }
    }
    return true;
}
