/* A call into the library. It works in the C locale, since numbers and keywords in files do not
 * follow the user's; the listener is called in the caller's own. */
#ifndef BF_LIBRARY_CALL_H
#define BF_LIBRARY_CALL_H
#include <locale.h>

#include "run/job.h"

/* Points into itself, so it must not move. */
typedef struct {
    warning_sink warnings; /* to the listener */
    bf_listener listener;
    locale_t callers, neutral;
    atomic_bool stop;
} call;

/* Call call_end even on failure. */
bf_status call_begin(call *self, const bf_listener *listener, bf_error *err);
void call_end(const call *self);

/* Gives the listener a job's warnings and progress, and lets it stop the job. */
void call_attach(call *self, job_control *control);

#endif
