/* Adam, a stochastic gradient method (Kingma and Ba 2015, ICLR), for any vector of weights. */
#ifndef BF_TRAIN_ADAM_H
#define BF_TRAIN_ADAM_H
#include "core/pool.h"

typedef struct {
    double momentum; /* beta 1: the decay of the mean gradient */
    double memory;   /* beta 2: that of its mean square */
    double damping;  /* epsilon: keeps weights that hardly matter from moving at full speed */
} adam_settings;

typedef struct {
    adam_settings settings;
    int count;
    int steps;
    double *mean, *square;
} adam;

/* Failure shows in the pool. */
void adam_init(adam *self, adam_settings settings, int count, pool *memory);

/* Forgets all gradients so far. */
void adam_restart(adam *self);

/* Replaces each entry of a gradient by the step to take along it, at a rate of 1. */
void adam_step(adam *self, double *gradient);

#endif
