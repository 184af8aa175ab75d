/* How often moves and swaps were accepted since state 0, over all runs, as checkpoints record. */
#ifndef BF_STORE_RATES_H
#define BF_STORE_RATES_H
#include "store/checkpoint.h"

typedef struct {
    char name[NAME_SIZE];
    uint64_t proposed, accepted;
    double setting_sum; /* over the runs: a move's step size, or the hotter chain's beta */
    int runs;
} rate;

typedef struct {
    rate moves[MAX_MOVES]; /* of the cold chains */
    int move_count;
    rate swaps[MAX_CHAINS]; /* between chains k and k + 1 */
    int swap_count;
    uint64_t round_trips;
} rates; /* zeroed is empty */

void rates_add(rates *self, const checkpoint *saved);

#endif
