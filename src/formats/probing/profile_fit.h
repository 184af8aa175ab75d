/* Fits a table of reactivities to a sequence: finds its place, and brings it to the usual scale. */
#ifndef BF_FORMATS_PROBING_PROFILE_FIT_H
#define BF_FORMATS_PROBING_PROFILE_FIT_H
#include "formats/probing/profile_table.h"

/* Sets a reactivity or NaN for each residue of the table's sequence. Warns of what it had to do,
 * and of every value that it leaves out. */
bf_status profile_fit(const profile_table *table, double *reactivity, bf_error *err);

#endif
