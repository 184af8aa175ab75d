/* The forward sums for aligning a stretch of one sequence with a stretch of columns, its items.
 * Lane k stands for k residues used. They only shape proposals, so single precision is enough. */
#ifndef BF_KERNELS_ROW_SUMS_H
#define BF_KERNELS_ROW_SUMS_H
#include "core/padded_rows.h"
#include "core/precomputed.h"

/* What the last column holds: an item and a residue, an item alone, or a residue alone. */
enum { ROW_MATCH, ROW_GAP, ROW_INSERTION, ROW_STATES };

/* A match scores the dot product of the item's features with the residue's: its base, one-hot, and
 * its pairing profile. The item's last feature counts for every residue. */
enum { RESIDUE_ROWS = 7, ITEM_FEATURES = RESIDUE_ROWS + 1 };
enum { MAX_ROW_LINKS = 2 * CIRCULAR_ORDERS };

typedef struct {
    float features[ITEM_FEATURES];
    int16_t positions[MAX_ROW_LINKS]; /* of the linked sequences, or -1 */
    const float *paired;              /* a further score, by lane */
} item_matches;

/* Factors [to][from]: of the item's own column, and of an insertion that follows it. */
typedef float item_factors[ROW_STATES][ROW_STATES];

typedef struct {
    int items; /* item 0 is the column before the stretch, and has the state `start` */
    int start;
    int residues;
    int first;  /* the position of the residue that leads to lane 1 */
    int length; /* of the sequence */
    int stride; /* more than `residues`, in whole blocks */

    const item_matches *matches;
    const float *residue_table; /* [feature * table_stride + position], readable from -1 */
    int table_stride;
    const padded_rows *supports[MAX_ROW_LINKS]; /* from each linked sequence to this one */
    int link_count;
    float power; /* on a match's score */

    /* Steps from before the sequence's first residue or after its last take the outer factors,
     * which are null if the stretch reaches neither. */
    item_factors *inner, *outer;

    /* The result, [(item * ROW_ARRAYS + which) * stride + lane]. Each item's sums have a scale of
     * their own, and those that are far below its largest are 0. */
    float *sums;
} row_stretch;

/* Beside the sums for each state: the factor of a match. */
enum { ROW_MATCH_FACTOR = ROW_STATES, ROW_ARRAYS };

/* Sums below this may have been dropped, or have lost their precision. */
static const float LEAST_ROW_SUM = 1e-30F;

#endif
