#include "fold/turner.h"

#include <math.h>
#include <stddef.h>
#include <string.h>

#include "core/embedded.h"
#include "core/numbers.h"
#include "io/number_block.h"

enum { TERMINAL, MULTI_CLOSING, MULTI_BRANCH, ASYMMETRY, ASYMMETRY_MAX, LONG_LOOP, CONSTANTS };

static double boltzmann(double energy)
{
    return exp(-energy / THERMAL_ENERGY);
}

static bool read_factors(const char *text, const char *name, void *table, size_t bytes)
{
    double *values = table;
    const int count = (int)(bytes / sizeof *values);
    if (!number_block_read(text, name, values, count))
        return false;
    for (int k = 0; k < count; k++)
        values[k] = boltzmann(values[k]);
    return true;
}

static bool read_tables(turner *self, const char *text)
{
#define READ(name, field) read_factors(text, name, self->field, sizeof self->field)
    return READ("loop_size", size) && READ("stack", stack) && READ("mismatch_hairpin", hairpin) &&
           READ("mismatch_interior", interior) && READ("mismatch_interior_1n", interior_1n) &&
           READ("mismatch_interior_23", interior_23) && READ("mismatch_multi", multi) &&
           READ("mismatch_exterior", exterior) && READ("dangle5", dangle5) &&
           READ("dangle3", dangle3) && READ("interior_11", interior_11) &&
           READ("interior_12", interior_12) && READ("interior_22", interior_22) &&
           READ("special_hairpins", special);
#undef READ
}

bf_status turner_load(turner *self, bf_error *err)
{
    const char *text = embedded_text("models/turner2004.tsv");
    double constants[CONSTANTS];
    memset(self, 0, sizeof *self);
    if (!number_block_read(text, "constants", constants, CONSTANTS) || !read_tables(self, text))
        return error_set(err, BF_ERR_INPUT, "the compiled-in folding energies are damaged");

    for (int type = 0; type < PAIR_TYPES; type++)
        self->terminal[type] =
            type == PAIR_CG || type == PAIR_GC ? 1 : boltzmann(constants[TERMINAL]);
    self->multi_closing = boltzmann(constants[MULTI_CLOSING]);
    self->multi_branch = boltzmann(constants[MULTI_BRANCH]);
    self->asymmetry = boltzmann(constants[ASYMMETRY]);
    self->asymmetry_limit = boltzmann(constants[ASYMMETRY_MAX]);
    self->long_loop_energy = constants[LONG_LOOP];

    const char *row = number_block_find(text, "special_hairpins");
    for (int k = 0; k < SPECIAL_HAIRPINS && row != NULL; k++, row = number_block_next(row))
        memcpy(self->special_letters[k], row,
               (size_t)min_int((int)strcspn(row, "\t"), LONGEST_SPECIAL));
    return BF_OK;
}

void turner_scale(turner *self, double factor)
{
    const double long_loop_energy = factor * self->long_loop_energy;
    double *factors = (double *)self;
    for (size_t k = 0; k < offsetof(turner, special_letters) / sizeof *factors; k++)
        factors[k] = pow(factors[k], factor);
    self->long_loop_energy = long_loop_energy;
}

double turner_hairpin_size(const turner *self, int size)
{
    if (size <= MAX_INTERIOR_LOOP)
        return self->size[size][SIZE_HAIRPIN];
    return self->size[MAX_INTERIOR_LOOP][SIZE_HAIRPIN] *
           boltzmann(self->long_loop_energy * log((double)size / MAX_INTERIOR_LOOP));
}
