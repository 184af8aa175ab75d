#include "core/watch.h"

#include <omp.h>

bool watch_go_on(const work_watch *self, double share)
{
    if (self == NULL)
        return true;
    if (omp_get_thread_num() == 0)
        self->tick(self->context, share);
    return self->stop == NULL || !*self->stop;
}

bf_status watch_failure(const work_watch *self, bf_error *err)
{
    if (watch_go_on(self, -1))
        return error_memory(err);
    return error_set(err, BF_ERR_IO, "stopped before the first sample, so there is no result yet");
}
