/* What the screening found, in plain words. */
#ifndef BF_SCREEN_FINDINGS_H
#define BF_SCREEN_FINDINGS_H
#include "screen/screening.h"

/* Warns of outliers, further families, and reversed and rotated sequences. */
void findings_warn(const screening *found, const family *sequences, const warning_sink *sink);

/* One sentence on what the job sets aside or does not sample; nothing if there is no such thing. */
void findings_summarise(const screening *found, const family *sequences, const warning_sink *sink);

#endif
