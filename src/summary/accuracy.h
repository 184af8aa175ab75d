/* How close a predicted alignment and its structures come to a reference. */
#ifndef BF_SUMMARY_ACCURACY_H
#define BF_SUMMARY_ACCURACY_H
#include "formats/input/input.h"

/* Pooled over the sequences. A measure is NaN if a file lacks the alignment or the structures that
 * it needs. Only AU, GC and GU pairs count, on both sides. */
typedef struct {
    double sps; /* share of the reference's aligned residue pairs that the prediction has */
    double ppv; /* share of the prediction's that the reference has */
    double sensitivity;
    double precision;
    double f1;
    double mcc;
    double crossing_f1; /* of the pairs that cross another; NaN if the reference has none */
} accuracy;

/* Every sequence of the reference must be in the prediction, under the same name; further ones
 * are ignored. `source` names the prediction in errors. */
bf_status accuracy_measure(const input *reference, const input *prediction, const char *source,
                           accuracy *out, bf_error *err);

#endif
