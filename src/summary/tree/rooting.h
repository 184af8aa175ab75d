/* Rooting the consensus tree on an outgroup. */
#ifndef BF_SUMMARY_ROOTING_H
#define BF_SUMMARY_ROOTING_H
#include "summary/summary.h"

/* Sets chosen[s] for each of the `names`, which stand between commas and may hold commas
 * themselves. `chosen` may be null. BF_ERR_USAGE for a name that no sequence has. */
bf_status outgroup_find(const char *names, const family *sequences, bool *chosen, bf_error *err);

/* Roots both trees in the middle of the edge that best parts the named members from the others,
 * and warns if that edge does not do so exactly. Does nothing if `names` is empty. */
bf_status outgroup_root(const char *names, summary *members, summary *input,
                        const warning_sink *warnings, bf_error *err);

#endif
