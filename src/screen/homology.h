/* Which sequences are homologous, and over which stretch: from the posterior probabilities of local
 * alignments (screen/relatedness.h). */
#ifndef BF_SCREEN_HOMOLOGY_H
#define BF_SCREEN_HOMOLOGY_H
#include "core/family.h"
#include "core/parallel.h"

/* From position `from` up to but without `to`. */
typedef struct {
    int from, to;
} stretch;

typedef struct {
    int group; /* sequences with one number are a family; they run from 0, the largest first */
    /* The stretch that it may share with its group, and within that the one that it probably does.
     * Both are all of it if it is alone. */
    stretch possible, probable;
} homology;

/* Fills out[s] for each of two or more sequences. Where no other sequence reaches as far as the
 * first one does, that keeps its end: the others may be partial hits of it. */
bf_status homology_find(const family *sequences, workers crew, homology *out, bf_error *err);

#endif
