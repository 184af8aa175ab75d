/* Systematic thinning: a bounded, evenly spaced subsample of a stream of states, for what needs
 * whole samples. When it is full it drops every second one, and from then on takes half as many. */
#ifndef BF_SUMMARY_RESERVOIR_H
#define BF_SUMMARY_RESERVOIR_H
#include "core/state.h"

enum { RESERVOIR_MOST = 1024 };

typedef struct {
    alignment alignment;
    structure structure;
} kept_sample;

typedef struct {
    int capacity; /* even; lower for large families */
    int count;
    int stride;  /* a power of two: each kept sample stands for so many */
    int to_skip; /* before the next is kept */
    kept_sample samples[RESERVOIR_MOST];
} reservoir;

void reservoir_init(reservoir *self, const family *sequences);

/* Frees the samples; the reservoir can be used again. */
void reservoir_clear(reservoir *self);
bf_status reservoir_offer(reservoir *self, const state *sample, bf_error *err);
bf_status reservoir_merge(reservoir *into, const reservoir *from, bf_error *err);

#endif
