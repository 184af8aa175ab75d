/* The members' weights, and the choice of those that are sampled: greedy facility location
 * (Nemhauser, Wolsey and Fisher 1978). Each next representative is the one that most raises the
 * members' weighted identity to their nearest. That takes typical sequences from all parts of the
 * family, and passes over fragments, pseudogenes and near copies. */
#ifndef BF_SCREEN_REPRESENTATIVES_H
#define BF_SCREEN_REPRESENTATIVES_H
#include "core/parallel.h"
#include "screen/profile.h"

typedef struct {
    profile_row row;
    bool is_wanted; /* it is sampled in any case */
    bool is_broken; /* it is unlike all others, or lies the wrong way round, and so weighs next to
                       nothing and is not sampled */
    int host;       /* the representative that is most like it, or itself */
} candidate;

/* Sets the hosts, and the rows' weights, which sum to 1. Up to `most` members are all
 * sampled. Of more, `most` are, unless more are wanted, or those left would add next to nothing.
 * Their order breaks ties. */
bf_status representatives_choose(candidate *members, int count, int columns, int most, workers crew,
                                 bf_error *err);

#endif
