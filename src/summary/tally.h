/* Frequencies over a stream of states. Memory does not grow with their number, and the same
 * states in the same order give the same result. */
#ifndef BF_SUMMARY_TALLY_H
#define BF_SUMMARY_TALLY_H
#include "core/state.h"

typedef enum {
    TALLY_FOR_CHECKS, /* enough for diagnostics/agreement.h */
    TALLY_FOR_SUMMARY /* enough for summary/summary.h too */
} tally_purpose;

typedef struct tally tally;

/* The family outlives the tally. */
bf_status tally_create(const family *sequences, tally_purpose purpose, tally **out, bf_error *err);
void tally_free(tally *self); /* harmless on null */

/* After a failure of these two the tally may only be freed. */
bf_status tally_add(tally *self, const state *sample, bf_error *err);
bf_status tally_merge(tally *into, const tally *from, bf_error *err); /* same family and purpose */

int tally_samples(const tally *self);

#endif
