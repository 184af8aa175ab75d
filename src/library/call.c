#include "library/call.h"

#include <omp.h>

static void relay_warning(void *context, const char *message)
{
    const call *self = context;
    if (self->listener.warning == NULL)
        return;
    uselocale(self->callers);
    self->listener.warning(self->listener.context, message);
    uselocale(self->neutral);
}

static void relay_progress(void *context, const job_progress *now)
{
    call *self = context;
    if (now->phase == PHASE_SUMMARISING)
        return;
    uselocale(self->callers);
    if (!self->listener.progress(self->listener.context, now->sweeps, now->max_sweeps))
        self->stop = true;
    uselocale(self->neutral);
}

bf_status call_begin(call *self, const bf_listener *listener, bf_error *err)
{
    *self = (call){.warnings = {relay_warning, self},
                   .listener = listener != NULL ? *listener : (bf_listener){0},
                   .neutral = newlocale(LC_ALL_MASK, "C", (locale_t)0)};
    if (self->neutral == (locale_t)0)
        return error_memory(err);
    self->callers = uselocale(self->neutral);
    return BF_OK;
}

void call_end(const call *self)
{
    /* GCC's idle OpenMP threads would be missing after a fork, and the child's next job would wait
     * for them for ever. */
    omp_pause_resource_all(omp_pause_soft);
    if (self->neutral == (locale_t)0)
        return;
    uselocale(self->callers);
    freelocale(self->neutral);
}

void call_attach(call *self, job_control *control)
{
    control->warnings = &self->warnings;
    control->progress = self->listener.progress != NULL ? relay_progress : NULL;
    control->context = self;
    control->stop = &self->stop;
}
