/* The substitution process: Pfold's 4-state and 16-state rates (Knudsen and Hein 1999, 2003;
 * models/pfold.tsv), diagonalised, with the adjustments that a prior file asks for. A pair state is
 * 4 * 5' base + 3' base. */
#ifndef BF_POSTERIOR_LIKELIHOOD_SUBSTITUTION_H
#define BF_POSTERIOR_LIKELIHOOD_SUBSTITUTION_H
#include "core/errors.h"
#include "kernels/prune.h"

enum { MAX_RATES = 4, PAIR_STATES = 16 };

typedef struct {
    int rates;             /* 1, or MAX_RATES equally likely gamma rates for unpaired columns */
    double gamma_shape;    /* ignored for one rate */
    double frequencies[4]; /* unpaired, with Pfold's exchangeabilities and mean rate kept;
                              all 0 for Pfold's own */
    double pair_speed;     /* multiplies the paired rates; 1 is Pfold */
} substitution_options;

/* A site is an unpaired column or a pair of columns. */
typedef enum { SITE_COLUMN, SITE_PAIR, SITE_KINDS } site_kind;

/* Arrays of `width` numbers run over rates, then states. */
typedef struct {
    prune_shape shape;
    int states;
    int width;
    double equilibrium[PRUNE_MAX_WIDTH]; /* sums to 1 */
    prune_spectrum spectrum;
} site_process;

typedef struct substitution {
    site_process sites[SITE_KINDS];
} substitution;

bf_status substitution_create(const substitution_options *options, substitution **out,
                              bf_error *err);
void substitution_free(substitution *self);

#endif
