/* --adjust-direction and --drop-outliers: changes to the input itself, before a job sees it. */
#ifndef BF_SCREEN_CURATION_H
#define BF_SCREEN_CURATION_H
#include "formats/input/input.h"

/* How the two warnings begin. */
#define DROPPED_WARNING "left out as not of the family"
#define TURNED_WARNING "turned, and marked with "

typedef struct {
    bool adjust_direction; /* turns reversed sequences, and puts "_R_" before their names as MAFFT
                              does */
    bool drop_outliers;    /* drops the sequences that are not of family 1 */
} curation_options;

/* Names each change in a warning. Turning a sequence discards a given alignment and its structure.
 * Failure leaves the input as it was. */
bf_status input_curate(input *source, curation_options options, int threads,
                       const warning_sink *warnings, bf_error *err);

#endif
