/* The score of putting a fixed-side item and a moved-side item in one column, as dot products. */
#ifndef BF_MOVES_ALIGNMENT_REALIGN_MATCHES_H
#define BF_MOVES_ALIGNMENT_REALIGN_MATCHES_H
#include "kernels/sampling.h"
#include "moves/alignment/realign_split.h"

typedef struct {
    const sampling_kernels *kernels;
    const match_tables *tables; /* null if the model scores no matches */
    int stride;                 /* of the tables, which are by moved-side item */
    int message_width;
    float *fixed_messages; /* by fixed-side item - 1 */
    float *moved_messages;
    double *moved_logs; /* by item: the moved side's log likelihood, unpaired; 0 for item 0 */
    float *message_table;

    /* Each moved row that has a crossing link is one group of features. */
    int group_count;
    int group_of_link[MAX_CROSSING_LINKS];
    float *feature_table;
    float *fixed_features;     /* by fixed-side item, for each group */
    int16_t *item_of_position; /* by group */
    int longest;
} realign_matches;

void realign_matches_init(realign_matches *self, const target *posterior, pool *memory);
void realign_matches_prepare(realign_matches *self, const realign_split *split,
                             markov_chain *chain);

/* Fills rows 1 to the last of the band, as band_emit does. `shape` gives the columns' biases and
 * the power. */
void realign_matches_emit(realign_matches *self, const realign_split *split,
                          const markov_chain *chain, band_emission shape, const float *row_bias,
                          const band_row *rows);

#endif
