/* What the screening found, in plain words. */
#ifndef BF_SCREEN_FINDINGS_H
#define BF_SCREEN_FINDINGS_H
#include "screen/screening.h"

/* Warns of outliers, reversed sequences and further families. `applied` tells whether the job
 * leaves them out of its posterior. */
void findings_warn(const screening *found, const family *sequences, bool applied,
                   const warning_sink *sink);

/* One sentence on what an applied screening sets aside; nothing if it sets nothing aside. */
void findings_summarise(const screening *found, const family *sequences, const warning_sink *sink);

#endif
