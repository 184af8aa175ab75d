/* The test of covariation between two columns. It counts the edges of the tree on which both have
 * changed (after Shindyalov, Kolchanov and Sander 1994; Dutheil et al. 2005). Under the null each
 * column evolves on its own, on that same tree, with its own rate from each base to each other.
 *
 * The tail is computed and not simulated, so p-values can be as small as the data warrant. */
#ifndef BF_EVIDENCE_COVARIATION_H
#define BF_EVIDENCE_COVARIATION_H
#include "evidence/history.h"

/* A pair is significant if its E-value is at most this. */
#define PAIR_SIGNIFICANCE 0.05

enum { VOICES = 64 };

typedef struct {
    double rate[BASES];          /* of leaving a base, for a unit of edge length */
    double target[BASES][BASES]; /* the share of those changes that go to each other base */
    uint64_t voices[CELLS];      /* a bit for each of 64 rows that are drawn by weight */
    double shares[CELLS];        /* of the rows' weight */
    bool is_repeat;              /* in a tandem repeat, where rows cannot be aligned */
    bool is_tested; /* it is no repeat, and has changed often enough to be significant */
} column_model;

/* Whether at least half of the rows that reach the column have a base there. */
static inline bool column_is_filled(const column_model *self)
{
    const double filled =
        self->shares[BASE_A] + self->shares[BASE_C] + self->shares[BASE_G] + self->shares[BASE_U];
    return filled > 0 && filled >= self->shares[GAPPED];
}

/* An alignment, ready to be tested. Threads may share it. */
typedef struct {
    int rows, columns;
    history past;
    double *edge_lengths; /* by node; the mean column changes at rate 1 */
    column_model *models;
    double tested_pairs, mean_plausibility;
    pool memory;
} covariation;

/* Needs a row, and does not refer to the table afterwards. Free *out even on failure. */
bf_status covariation_prepare(const cell_table *table, covariation *out, bf_error *err);
void covariation_free(covariation *self);

/* Shares of the rows, by what they have in two columns. Rows with MISSING are in none. */
typedef struct {
    double gc, au, gu, mismatched, gapped;
} pair_shares;

pair_shares covariation_shares(const covariation *self, int a, int b);

/* The share of the rows with two bases in which they can pair. */
static inline double pairing_share(pair_shares shares)
{
    const double paired = shares.gc + shares.au + shares.gu;
    return paired > 0 ? paired / (paired + shares.mismatched) : 0;
}

/* The p-value of the double changes that turn one Watson-Crick pair into another. */
double covariation_p_value(const covariation *self, int a, int b);

/* For a < b: how many pairs of columns chance would make covary so well, as base pairs or in any
 * other way. One that is certainly above `bound` may be overstated, which saves most of the time.
 */
double covariation_e_value(const covariation *self, int a, int b, double bound);

/* Whether a < b vary enough to tell: they would be significant if half of the changes of the more
 * conserved one were compensated. */
bool covariation_can_tell(const covariation *self, int a, int b);

#endif
