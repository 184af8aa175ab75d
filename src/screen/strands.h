/* Which sequences lie on the other strand, by the forward score of a local pair HMM on the bases
 * alone. Structure would not help, since a helix reads as a helix on either strand. */
#ifndef BF_SCREEN_STRANDS_H
#define BF_SCREEN_STRANDS_H
#include "core/family.h"
#include "core/parallel.h"

/* Sets reversed[s] if s fits the others clearly better as its reverse complement. The majority sets
 * the direction, or else the earlier sequence; those that are `kept` are never turned. */
bf_status strands_find(const family *sequences, const bool *kept, workers crew, bool *reversed,
                       bf_error *err);

#endif
