/* Which sequences are homologous, and on which strand. Each group of sequences has a pile, and
 * takes in the sequences and other groups that fit its profile, the surest first. The bar that they
 * must pass rises with the number of comparisons, so a flood of chance hits does not get in. */
#ifndef BF_SCREEN_FAMILIES_H
#define BF_SCREEN_FAMILIES_H
#include "core/parallel.h"
#include "screen/pile.h"

typedef struct {
    /* 1 for the first sequence's family, or for the largest if it has no relative; then by size.
     * 0 for a sequence without a relative. */
    int family;
    bool reversed; /* against the family's strand */
} membership;

/* strands[1] has the reverse complements of strands[0]. The order of the sequences breaks ties.
 * *main_pile is that of family 1, or else of the first sequence; free it even on failure. */
bf_status families_find(const family strands[2], workers crew, membership *out, pile *main_pile,
                        bf_error *err);

#endif
