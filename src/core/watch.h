/* Lets long work tell how far it is, and be stopped. */
#ifndef BF_CORE_WATCH_H
#define BF_CORE_WATCH_H
#include <stdatomic.h>
#include <stdbool.h>

#include "core/errors.h"

typedef struct {
    const atomic_bool *stop; /* may be null */

    /* Called often, and only on the thread that began the work. `share` is the part that is done,
     * or negative if that is not known. */
    void (*tick)(void *context, double share);
    void *context;
} work_watch;

/* False once the work should be given up. Any thread may ask. A null watch never says so. */
bool watch_go_on(const work_watch *self, double share);

/* The failure of work that was given up, or else of work that ran out of memory. */
bf_status watch_failure(const work_watch *self, bf_error *err);

#endif
