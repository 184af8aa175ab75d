/* One kind of site of a state, as libpll computes it. It shares only models/pfold.tsv with us. */
#ifndef BF_TESTS_PLL_TWIN_H
#define BF_TESTS_PLL_TWIN_H
#include <libpll/pll.h>

#include "core/state.h"
#include "posterior/likelihood/substitution.h"

typedef struct {
    pll_partition_t *partition;
    const tree *phylogeny;
    pll_operation_t *operations;
    int sites;
} pll_twin;

/* Needs three sequences and a site of this kind; aborts on failure. */
pll_twin pll_twin_create(const substitution_options *options, const family *sequences,
                         const state *at, site_kind kind, unsigned attributes);
void pll_twin_free(pll_twin *self);

/* Prunes the whole tree, with the transition matrices as they were made at the start. */
double pll_twin_log_likelihood(const pll_twin *self);

#endif
