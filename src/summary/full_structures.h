/* Each sequence's whole structure: the conserved pairs, and those that it has for itself. */
#ifndef BF_SUMMARY_FULL_STRUCTURES_H
#define BF_SUMMARY_FULL_STRUCTURES_H

#include "summary/summary.h"

typedef struct {

    const knowledge *knowledge; /* of the input, with its profiles interpreted */
    int threads;
    bool unrelated; /* the sequences seem to be no family, so each is folded alone */
} full_request;

/* Sets input->full, from the summary's conserved pairs. The result does not depend on `threads`. */
bf_status full_structures_add(const full_request *request, summary *input, bf_error *err);

#endif
