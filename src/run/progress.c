#include "run/progress.h"

#include <time.h>

static const double INTERVAL_SECONDS = 0.5;

double clock_seconds(void)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

void progress_tell(progress *self)
{
    self->told = clock_seconds();
    self->now.seconds = self->told - self->began;
    if (self->control->progress != NULL)
        self->control->progress(self->control->context, &self->now);
}

static void tick(void *context, double share)
{
    progress *self = context;
    if (share >= 0)
        self->now.share = share;
    if (clock_seconds() >= self->told + INTERVAL_SECONDS)
        progress_tell(self);
}

void progress_init(progress *self, const job_control *control)
{
    *self = (progress){control, .began = clock_seconds(), .watch = {control->stop, tick, self}};
}

void progress_enter(progress *self, job_phase phase)
{
    self->now = (job_progress){.phase = phase, .share = -1, .seconds_left = -1};
    progress_tell(self);
}
