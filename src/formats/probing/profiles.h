/* --shape and --dms: whose reactivities a file holds, and how they are to count. */
#ifndef BF_FORMATS_PROBING_PROFILES_H
#define BF_FORMATS_PROBING_PROFILES_H
#include "core/knowledge.h"

#define LARGEST_COEFFICIENT 100.0 /* kcal/mol */

/* Takes all values of one of the options, each NAME=FILE[,SLOPE,INTERCEPT]. Files for one sequence
 * are replicates or tiles, and are averaged where they overlap. */
bf_status profiles_read(probe_kind probe, const char *const *values, int count,
                        const family *sequences, const warning_sink *warnings, knowledge *known,
                        bf_error *err);

#endif
