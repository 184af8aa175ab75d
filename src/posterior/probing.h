/* What a model makes of probing data. */
#ifndef BF_POSTERIOR_PROBING_H
#define BF_POSTERIOR_PROBING_H
#include "posterior/model.h"

/* Fills in `log_odds` and `shape_energy` from the profiles; call it once. A profile becomes the
 * pseudo-energies of Deigan et al. (2009) if it has a slope, or the model has no `probing` term. */
bf_status probing_interpret(const model *prior, const family *sequences, knowledge *known,
                            bf_error *err);

#endif
