/* Frequencies over a stream of states. Memory does not grow with their number, and the same
 * states in the same order give the same result. */
#ifndef BF_SUMMARY_TALLY_H
#define BF_SUMMARY_TALLY_H
#include "summary/reservoir.h"
#include "summary/sparse_counts.h"
#include "summary/split_counts.h"

typedef enum {
    TALLY_FOR_CHECKS, /* enough for diagnostics/agreement.h */
    TALLY_FOR_SUMMARY /* enough for summary/summary.h too */
} tally_purpose;

/* Aligned residues are counted between each sequence and at most this many others. */
enum { MAX_PARTNERS = 20 };

typedef struct {
    int a, b;      /* a < b */
    int first_row; /* in `matches`: position i of a is row first_row + i, and b's are columns */
} tally_link;

typedef struct {
    const family *family;
    tally_purpose purpose;
    int samples;

    int *first_row; /* in `pairs`: pair (i, j) of sequence s is row first_row[s] + i, column j */
    sparse_counts pairs;

    tally_link *links;
    int link_count;
    sparse_counts matches;

    split_counts splits;
    reservoir kept; /* empty in a tally for checks */
    pool memory;
} tally;

/* The family outlives the tally. */
bf_status tally_create(const family *sequences, tally_purpose purpose, tally **out, bf_error *err);
void tally_free(tally *self); /* harmless on null */

/* After a failure of these two the tally may only be freed. */
bf_status tally_add(tally *self, const state *sample, bf_error *err);
bf_status tally_merge(tally *into, const tally *from, bf_error *err); /* same family and purpose */

/* Counts column pairs for each sequence that has both residues, in a table laid out like the
 * tally's `pairs`. False if memory ran out. */
bool tally_project_pairs(const tally *self, const alignment *rows, const structure *columns,
                         sparse_counts *pairs);

#endif
