/* Fits a table of reactivities to a sequence: finds its place, and brings it to the usual scale. */
#ifndef BF_FORMATS_PROBING_PROFILE_FIT_H
#define BF_FORMATS_PROBING_PROFILE_FIT_H
#include "core/knowledge.h"
#include "formats/probing/profile_table.h"

/* Sets a reactivity or NaN for each residue, and warns of what it had to do. DMS reports on A and
 * C alone. */
bf_status profile_fit(const profile_table *table, probe_kind probe, const sequence *molecule,
                      const warning_sink *warnings, double *reactivity, bf_error *err);

#endif
