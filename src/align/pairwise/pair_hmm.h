/* The forward-backward algorithm for a pair HMM (Durbin et al. 1998): sums over the alignments of
 * two sequences, a (rows) and b (columns), within a band. Cell (i, j) is reached once i residues of
 * a and j of b are used, and holds the odds of matching the last of each. A gap is short or long,
 * each class with its own factors. Between two matches the residues of a come first, so that each
 * set of matches is counted once.
 *
 * An alignment is global, or local: then it runs from any match to any later one, and the residues
 * outside it have a factor of 1, so the sum is the odds that the sequences are related at all. */
#ifndef BF_ALIGN_PAIRWISE_PAIR_HMM_H
#define BF_ALIGN_PAIRWISE_PAIR_HMM_H
#include "core/pool.h"

enum { GAP_CLASSES = 2, HMM_MAX_CELLS = 10000000 };

typedef double per_class __attribute__((vector_size(GAP_CLASSES * sizeof(double))));

/* For a gap at one boundary of a sequence: its first site, and each further one. */
typedef struct {
    per_class open, extend;
} gap_factors;

static inline double both_classes(per_class x)
{
    return x[0] + x[1];
}

/* The factor for starting (side 0) or ending (side 1) a local alignment with the match in cell
 * (i, j) is by_row[i] * by_diagonal[j - i + the length of a], plus at_edge if that match holds the
 * first, or the last, residue of b. */
typedef struct {
    double *by_row[2], *by_diagonal[2];
    double at_edge;
    /* From pair_hmm_run(), given that there is an alignment: */
    double *first[2]; /* for each residue of a and of b: that it is in the first match */
    double *last[2];  /* ... or in the last */
} local_ends;

/* What one row hands to the next. */
struct hmm_column {
    per_class down; /* in a gap that uses residues of a */
    double match;
    union {
        double any;       /* forward: in any state */
        double log_scale; /* in pair_hmm_run_wide() */
    };
};

typedef struct {
    int length[2];
    int *low, *high;      /* row i holds the columns low[i] to high[i]; neither ever falls */
    gap_factors *gaps[2]; /* at each boundary of a and of b */
    /* Optional, by row: further factors for leaving out that residue of a. A profile has them. */
    gap_factors *skips;
    float *cells;      /* odds, which pair_hmm_run() turns into probabilities */
    bool out_of_range; /* ... which were wrong the last time */

    bool is_local;
    local_ends ends;

    /* Only for fitting: the expected number of times that each gap factor is used. */
    gap_factors *gap_counts[2];

    int *offset;
    double *forward, *log_scale;
    struct hmm_column *columns;
    struct hmm_gap_cell *forward_gaps;
} pair_hmm;

/* Check the pool afterwards. */
void pair_hmm_init(pair_hmm *self, int longest, bool count_gaps, pool *memory);

/* Call once `length`, `low` and `high` are set. Widens the band until it joins the two corners;
 * one of more than HMM_MAX_CELLS cells gives way to a strip along the diagonal. */
void pair_hmm_lay_out(pair_hmm *self);

/* Row i from column low[i] on. A whole strip beyond its end may be overwritten. */
static inline float *pair_hmm_row(const pair_hmm *self, int i)
{
    return self->cells + self->offset[i];
}

/* Returns the log of the sum over all alignments. The odds in row and column 0 are not read. */
double pair_hmm_forward(pair_hmm *self);

/* The same, and leaves the probabilities in the cells. Each row has one scale, which is too few
 * where the best alignments lag far behind others for a time, as in a gap of a thousand residues.
 * That sets `out_of_range`. */
double pair_hmm_run(pair_hmm *self);

/* The same for any range, but slower, global, and without counting gaps. */
double pair_hmm_run_wide(pair_hmm *self);

/* For those: nothing matches in row 0 or column 0, but the start acts as a match. */
void pair_hmm_set_borders(pair_hmm *self);

#endif
