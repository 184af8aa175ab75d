/* An alignment made from the bases alone, and the support in it for each pair of its columns. An
 * alignment that was chosen to show a structure cannot test one; this one has seen none. */
#ifndef BF_EVIDENCE_BLIND_ALIGNMENT_H
#define BF_EVIDENCE_BLIND_ALIGNMENT_H
#include "core/alignment.h"

enum { MOST_TESTED = 32 }; /* sequences; more add little, and chance changes pile up */
enum { SUPPORT_UNIT = 4 }; /* steps of `support` to a nat */

/* Sites are the columns that most rows fill. */
typedef struct {
    int count, tested[MOST_TESTED]; /* the rows, as sequences of the family */
    int *site_of[MOST_TESTED];      /* by position, or GAP */
    int sites;
    int8_t *support;  /* sites x sites, symmetric: roughly the log odds that the two pair */
    int *kind;        /* sites of one kind are about as conserved, and as gapped */
    double variation; /* changes a site, over the whole tree */
    pool memory;
} blind_alignment;

/* Free *out even on failure. */
bf_status blind_alignment_build(const family *sequences, int threads, blind_alignment *out,
                                bf_error *err);
void blind_alignment_free(blind_alignment *self);

#endif
