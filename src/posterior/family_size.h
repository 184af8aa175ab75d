/* How the weights depend on the size of a family. Related sequences are not independent witnesses,
 * so the evidence for a pair grows more slowly than their number; how much more slowly is fitted.
 */
#ifndef BF_POSTERIOR_FAMILY_SIZE_H
#define BF_POSTERIOR_FAMILY_SIZE_H
#include "core/precomputed.h"

/* The likelihood, and the trained structure terms, are multiplied by (D / 7) to these powers, for D
 * distinct sequences: near copies count as one. */
typedef struct {
    double likelihood, structure;
} family_powers;

typedef struct {
    double log_rows; /* ln(N / 7), for N sequences: the ways to stagger gaps grow with every row */
    double depth;    /* ln(D / 7) */
    double log_neff; /* ln(their effective number / 3); `variety` in prior files */
    double likelihood_factor, structure_factor;
} family_size;

/* `precomputed` may be null. */
family_size family_size_of(int sequences, const precomputed_data *precomputed,
                           family_powers powers);

#endif
