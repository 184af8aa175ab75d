/* Finds the regions of a genome whose structure is conserved.
 *
 * Windows of several widths get the test of evidence/window_test.h. Each is cut down to the stems
 * that carry its score, and those that overlap are one region. The q-values are Storey's
 * (2002), with every window as a test but only every region as a discovery. */
#ifndef BF_SCAN_REGIONS_H
#define BF_SCAN_REGIONS_H
#include "scan/genome_map.h"

/* A region is called if its q-value is at most this. */
#define CALLED_Q 0.05

typedef struct {
    int from, to; /* positions of the reference, without `to` */
    double p_value, q_value;

    /* Once it is sampled. */
    char *structure; /* the reference's conserved pairs, in brackets; owned, and null until then */
    bool has_settled;
} region;

static inline const char *region_state(const region *self)
{
    return self->structure == NULL ? "not sampled" : self->has_settled ? "settled" : "not settled";
}

typedef struct {
    region *regions; /* best first */
    int count, called;

    /* By position of the reference. */
    double *identity; /* the chance that two sequences have the same base */
    double *evidence; /* -log10 of the least p-value of a window whose stems span it */
    pool memory;
} region_list;

/* The result does not depend on the threads. Free *out even on failure. */
bf_status regions_find(const genome_map maps[SCORINGS], uint64_t seed, workers crew,
                       const warning_sink *warnings, region_list *out, bf_error *err);
void region_list_free(region_list *self);

#endif
