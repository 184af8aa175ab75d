/* The Boltzmann factors of the loops of one sequence. */
#ifndef BF_FOLD_LOOP_FACTORS_H
#define BF_FOLD_LOOP_FACTORS_H
#include "fold/fold_request.h"

enum { NO_PAIR = PAIR_TYPES };

typedef struct {
    const fold_request *request;
    const turner *energies;
    const sequence *sequence;
    const sequence_knowledge *known; /* null unless it holds partial constraints */
    uint8_t *bases;                  /* an ambiguous residue stands as its first base */
    double *hairpin_size;
    double *stacked; /* of each residue, for each stack that it is in; from probing data */
    double *paired;  /* of each residue, if it pairs */
    uint8_t types[MASKS][MASKS];
} loop_factors;

/* Check the pool afterwards. */
void loop_factors_init(loop_factors *self, const fold_request *request, pool *memory);

/* PAIR_AU to PAIR_UG, or NO_PAIR; the user's constraints are not looked at. */
static inline int loop_pair_type(const loop_factors *self, int i, int j)
{
    return self->types[self->sequence->masks[i]][self->sequence->masks[j]];
}

/* What the pair (i, j) gets whatever its loops. */
static inline double loop_pair_factor(const loop_factors *self, int i, int j)
{
    const fold_request *request = self->request;
    const double factor = self->paired[i] * self->paired[j];
    return request->pair_factor != NULL ? factor * request->pair_factor(request->context, i, j)
                                        : factor;
}

double loop_hairpin(const loop_factors *self, int i, int j, int type);

/* For (i, j) as a branch of the exterior loop. */
double loop_exterior_branch(const loop_factors *self, int i, int j, int type);

/* For a branch of a multiloop, between the residues at `before` and `after`. */
static inline double loop_multi_branch(const loop_factors *self, int type, int before, int after)
{
    const turner *e = self->energies;
    return e->multi_branch * e->terminal[type] *
           e->multi[type][self->bases[before]][self->bases[after]];
}

/* Stacks and the smallest loops, whose factors do not split into one for each pair. They are
 * listed by their unpaired bases on the 5' and the 3' side, smallest first. */
enum { SMALL_LOOPS = 9 };
static const struct {
    int left, right;
} small_loops[SMALL_LOOPS] = {{0, 0}, {0, 1}, {1, 0}, {1, 1}, {1, 2},
                              {2, 1}, {2, 2}, {2, 3}, {3, 2}};

/* For a small loop between (i, j) of type `outer` and (p, q), whose reversed type is `inner`. */
__attribute__((always_inline)) static inline double loop_small(const loop_factors *self, int kind,
                                                               int i, int j, int outer, int inner)
{
    const turner *e = self->energies;
    const int p = i + 1 + small_loops[kind].left, q = j - 1 - small_loops[kind].right;
    const int a = self->bases[i + 1], b = self->bases[j - 1];
    const int c = self->bases[p - 1], d = self->bases[q + 1];
    switch (kind) {
    case 0:
        return e->stack[outer][inner] * self->stacked[i] * self->stacked[j] * self->stacked[p] *
               self->stacked[q];
    case 1:
    case 2:
        return e->size[1][SIZE_BULGE] * e->stack[outer][inner];
    case 3:
        return e->interior_11[outer][inner][a][b];
    case 4:
        return e->interior_12[outer][inner][a][d][b];
    case 5:
        return e->interior_12[inner][outer][d][a][c];
    case 6:
        return e->interior_22[outer][inner][a][c][d][b];
    default:
        return e->size[5][SIZE_INTERIOR] * e->asymmetry * e->interior_23[outer][a][b] *
               e->interior_23[inner][d][c];
    }
}

/* Every larger loop with one inner pair has a factor for its shape and one for each pair. */
enum { LOOP_BULGE, LOOP_ONE_BY_MANY, LOOP_GENERIC, LOOP_CLASSES };

/* The class of a loop and the factor for its shape; LOOP_CLASSES for a small loop. */
int loop_class(const turner *energies, int left, int right, double *factor);

/* The factor of a pair in each class, given the loop's residues next to its two bases. */
static inline void loop_pair_factors(const loop_factors *self, int type, int next_to_first,
                                     int next_to_second, double factors[LOOP_CLASSES])
{
    const int a = self->bases[next_to_first], b = self->bases[next_to_second];
    factors[LOOP_BULGE] = self->energies->terminal[type];
    factors[LOOP_ONE_BY_MANY] = self->energies->interior_1n[type][a][b];
    factors[LOOP_GENERIC] = self->energies->interior[type][a][b];
}

#endif
