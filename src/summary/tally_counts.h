/* The inside of a tally, for this folder. */
#ifndef BF_SUMMARY_TALLY_COUNTS_H
#define BF_SUMMARY_TALLY_COUNTS_H
#include "summary/reservoir.h"
#include "summary/sparse_counts.h"
#include "summary/split_counts.h"
#include "summary/tally.h"

/* Aligned residues are counted between each sequence and at most this many others. */
enum { MAX_PARTNERS = 20 };

typedef struct {
    int a, b;      /* a < b */
    int first_row; /* in `matches`: position i of a is row first_row + i, and b's are columns */
} tally_link;

struct tally {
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
};

/* Counts column pairs for each sequence that has both residues, in a table laid out like the
 * tally's `pairs`. False if memory ran out. */
bool tally_project_pairs(const tally *self, const alignment *rows, const structure *columns,
                         sparse_counts *pairs);

#endif
