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
    double error;          /* the chance that a sequence has a random base in place of its own */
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
    double error;
} substitution;

bf_status substitution_create(const substitution_options *options, substitution **out,
                              bf_error *err);
void substitution_free(substitution *self);

/* Turns numbers by a leaf's true state into numbers by the state that is seen. Each state has
 * `stride` of them in a row, and there are `count` such tables.
 *
 * A sequencing error, or a mutation that selection has not yet seen, is as likely in a helix as in
 * a loop. Without this, each one in a crowd of near copies would count against a pair. */
void substitution_add_errors(const substitution *self, site_kind kind, int stride, int count,
                             double *numbers);

#endif
