/* SHAPE reactivities, as the pseudo-energies of Deigan et al. (2009). */
#ifndef BF_FORMATS_INPUT_SHAPE_H
#define BF_FORMATS_INPUT_SHAPE_H
#include "core/knowledge.h"

#define SHAPE_DEFAULT_SLOPE 1.8
#define SHAPE_DEFAULT_INTERCEPT (-0.6)

typedef struct {
    int sequence;            /* index in the family */
    double slope, intercept; /* kcal/mol */
} shape_target;

/* Reads a .shape or .map file into that sequence's shape_energy. */
bf_status shape_read(const char *path, const family *sequences, shape_target target,
                     knowledge *known, bf_error *err);

/* Takes an option's value, NAME=FILE[,SLOPE,INTERCEPT]. */
bf_status shape_read_option(const char *value, const family *sequences, knowledge *known,
                            bf_error *err);

#endif
