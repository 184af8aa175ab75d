/* Brings a folder from an earlier release to the present formats, as it is read. The
 * folder stays as it is. No other code tests the version of a folder's files, but for that of its
 * prior file, which is upgraded like any other.
 *
 *     options.json 1 and 2    lack `built_in` and `representatives`, and 1 may lack other fields
 *     constraints.txt 1       holds SHAPE data as pseudo-energies, in lines named "shape"
 *     screening.txt 1         has near copies, which the samples hold too, and no alignment
 *     checkpoint 1            lacks the polytomies of its trees */
#ifndef BF_STORE_MIGRATION_H
#define BF_STORE_MIGRATION_H
#include <jansson.h>

#include "store/codec.h"

enum { RUN_FORMAT_VERSION = 3, CHECKPOINT_FORMAT_VERSION = 2 };

/* Refuses a newer format; `path` names the file in that error. */
bf_status migrate_options(json_t *document, const char *path, bf_error *err);

/* May free *text, and put another in its place. What is damaged is left for the parser to find. */
bf_status migrate_constraints(char **text, bf_error *err);

/* Likewise. `applied` tells whether that job's screening took effect. */
bf_status migrate_screening(char **text, const family *sequences, bool applied, bf_error *err);

/* Sets the reader to the layout of this version. False for one that is unknown. */
bool migrate_checkpoint(int version, codec *reader);

#endif
