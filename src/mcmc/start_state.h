/* The first state of a run. */
#ifndef BF_MCMC_START_STATE_H
#define BF_MCMC_START_STATE_H
#include "core/knowledge.h"
#include "core/precomputed.h"
#include "core/random.h"
#include "core/state.h"
#include "core/watch.h"

typedef struct {
    const family *family;
    const precomputed_data *precomputed; /* needed under either model, unless every part is given */
    const knowledge *knowledge;          /* may be null */
    const state *given;                  /* may be null if `given_parts` is 0 */
    unsigned given_parts;                /* PART_ bits. A structure needs its alignment. */
    const work_watch *watch;             /* may be null */
} start_options;

/* Fills *out, which state_init() has made with the target's `max_columns`. Given parts are copied
 * as they are. The others are drawn so that runs start apart, or with a null `rng` are the best
 * guess. A structure made here lies on two pages as pages_canonical() lays them out, has helices
 * of at least 3 pairs and hairpins of at least 3 columns, and obeys the user's constraints. */
bf_status start_state(const start_options *options, gsl_rng *rng, state *out, bf_error *err);

#endif
