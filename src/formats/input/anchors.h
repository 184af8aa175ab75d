/* Alignment anchors: numbering them, and finding those that cannot be met. */
#ifndef BF_FORMATS_INPUT_ANCHORS_H
#define BF_FORMATS_INPUT_ANCHORS_H
#include "formats/input/raw_records.h"

/* Numbers the anchors of tracks that have one symbol a residue, and checks their order. The symbols
 * of a residue's anchor lines together are its anchor's name. */
bf_status anchors_take(const raw_records *from, const family *sequences, knowledge *out,
                       bf_error *err);

typedef struct {
    int sequence;      /* -1 if there is no conflict */
    int first, second; /* positions */
} anchor_conflict;

/* Finds two anchored positions of one sequence that no alignment can keep in their order. If there
 * are none, gives the anchors distinct ranks that rise along every sequence, in `rank`, which is
 * zeroed or null. */
bf_status anchors_find_cycle(const family *sequences, const knowledge *known, int *rank,
                             anchor_conflict *out, bf_error *err);

#endif
