/* How well sequences fit the profile of a pile, on either strand. Scores are log odds in nats. */
#ifndef BF_SCREEN_LINKS_H
#define BF_SCREEN_LINKS_H
#include "screen/pile.h"

typedef struct {
    double score; /* of the better strand */
    bool reversed;
    double contrast; /* the score as given less that of the other strand; NaN for a sure link */
} link;

/* For sequence s. strands[1] has the reverse complements of strands[0], whose first is the query.
 */
link link_sequence(profile_aligner *aligner, const pile *rows, const family strands[2], int s);

/* For the rows of each pile against the other's profile. They point into `strands`. */
link link_piles(profile_aligner *aligner, const pile *a, const pile *b, const family strands[2]);

/* The reverse complement of a sequence of `strands`. */
const sequence *other_strand(const family strands[2], const sequence *bases);

#endif
