/* Brings a prior file of an earlier format up to date. No other code knows those formats. */
#ifndef BF_POSTERIOR_PRIOR_UPGRADE_H
#define BF_POSTERIOR_PRIOR_UPGRADE_H
#include <libxml/tree.h>
#include <stdbool.h>

#include "core/errors.h"

/* Rewrites the <prior> element of a file of format `version` as one of PRIOR_FORMAT_VERSION, and
 * says whether it was earlier. It leaves faults in the file for the reader to name. */
bf_status prior_upgrade(xmlNode *prior, int version, bool *upgraded, bf_error *err);

#endif
