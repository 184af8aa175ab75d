/* A profile (Gribskov, McLachlan and Eisenberg 1987): the weighted counts of bases and gaps in each
 * column of an alignment, from which screen/profile_align.h makes a profile HMM. */
#ifndef BF_SCREEN_PROFILE_H
#define BF_SCREEN_PROFILE_H
#include "core/alignment.h"
#include "core/alphabet.h"

/* A sequence and its path through the columns. Residues without a column are insertions, or flanks
 * if they lie before the first that has one or after the last. */
typedef struct {
    const sequence *sequence;
    int *column; /* by residue: its column, or GAP */
    double weight;
} profile_row;

typedef struct {
    float bases[BASES];
    /* The steps that enter the column, by the state that they leave. */
    float match_to_match, match_to_deletion, deletion_to_match, deletion_to_deletion;
    float insertions, inserted_residues; /* just before it */
} column_counts;

/* Pairs of columns that stack on each other, from the outermost inward. */
enum { LONGEST_STACK = 7 };
typedef struct {
    int length;
    int left[LONGEST_STACK], right[LONGEST_STACK];
    double probability[LONGEST_STACK];
    double log_odds; /* of screen/stacks.h */
} column_stack;

/* The chance that a row lacks a stack, and that a pair of one that it has is not canonical. */
static const double STACK_ABSENT = 0.1, STACK_MISMATCH = 0.05;

/* How far the rows run on beyond one end of the columns; negative if they stop short of it. */
typedef struct {
    double median, spread;
} overhangs;
enum { LEAST_SPREAD = 2 }; /* that of rows which mostly agree to the residue */

typedef struct {
    int columns;
    column_counts *counts;
    overhangs ends[2];
    double anchoring;     /* the chance that a row can be aligned up to an end of the columns, if it
                             reaches it */
    column_stack *stacks; /* may be null */
    int stack_count;
} profile;

/* Counts a row with `weight`. A negative one takes it out again. */
void profile_add(profile *self, const profile_row *row, double weight);

/* Weighs the rows against their copies, and sets the counts and the ends from them.
 * Returns the sum of the weights. Check the pool afterwards. */
double profile_count(profile *self, profile_row *rows, int count, pool *scratch);

/* The first and last residues of a row that have a column; `first` is past `last` if none has. */
row_span profile_row_span(const profile_row *row);

/* The column of residue i, if a row with this span goes on without gaps beyond its ends. It may lie
 * outside the profile. An inserted residue gets INT_MIN. */
int profile_row_column(const profile_row *row, row_span span, int i);

/* The residues of a row beyond the first column (side 0) or the last, if it goes on without gaps
 * from its outermost match. Negative if it stops short, and 0 if it has no match. */
int profile_row_overhang(const profile_row *row, int columns, int side);

/* Continues a row without gaps toward one end, as far as there are residues and columns. */
void profile_row_run_on(const profile_row *row, int columns, int side);

/* The bases of a row by site, with BASES for a gap or an ambiguous letter. `site_of` has a site or
 * GAP for each column; with null, the sites are the columns. */
void profile_row_bases(const profile_row *row, const int *site_of, int sites, uint8_t *bases);

/* The number of columns in which two such rows have the same base. */
int bases_in_common(const uint8_t *a, const uint8_t *b, int columns);

/* Weighs rows so that each, with its near copies, counts about once. `common` has the bases that
 * each two of them share, row by row. Returns the sum of the weights. Check the pool afterwards. */
double weigh_against_copies(const int *common, int count, double *weights, pool *scratch);

#endif
