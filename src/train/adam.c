#include "train/adam.h"

#include <math.h>

void adam_init(adam *self, adam_settings settings, int count, pool *memory)
{
    *self = (adam){settings, count, 0, POOL_NEW(memory, double, count),
                   POOL_NEW(memory, double, count)};
}

void adam_restart(adam *self)
{
    self->steps = 0;
    for (int k = 0; k < self->count; k++)
        self->mean[k] = self->square[k] = 0;
}

void adam_step(adam *self, double *gradient)
{
    const adam_settings settings = self->settings;
    self->steps++;
    const double bias_correction =
        sqrt(1 - pow(settings.memory, self->steps)) / (1 - pow(settings.momentum, self->steps));
    for (int k = 0; k < self->count; k++) {
        self->mean[k] += (1 - settings.momentum) * (gradient[k] - self->mean[k]);
        self->square[k] += (1 - settings.memory) * (gradient[k] * gradient[k] - self->square[k]);
        gradient[k] = bias_correction * self->mean[k] / (sqrt(self->square[k]) + settings.damping);
    }
}
