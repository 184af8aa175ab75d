#include "fold/loop_factors.h"

#include <gsl/gsl_pow_int.h>
#include <math.h>
#include <string.h>

#include "core/numbers.h"

/* A base that must pair gets this bonus, in kcal/mol. A hard rule would not vectorise, and could
 * not be met where given pairs cross; the decoders enforce it. */
static const double must_pair_energy = -3;
/* Keeps the tables finite whatever slope and reactivities are given. */
static const double max_shape_energy = 5;

/* A code for two bases pairs as the first pair that it may be; vaguer codes stay unpaired, or a
 * run of N would fold into a perfect helix. */
static int type_of_masks(int first, int second)
{
    static const uint8_t pairs[PAIR_TYPES][2] = {{MASK_A, MASK_U}, {MASK_C, MASK_G},
                                                 {MASK_G, MASK_C}, {MASK_G, MASK_U},
                                                 {MASK_U, MASK_A}, {MASK_U, MASK_G}};
    if (__builtin_popcount((unsigned)first) > 2 || __builtin_popcount((unsigned)second) > 2)
        return NO_PAIR;
    int type = 0;
    while (type < PAIR_TYPES && !((first & pairs[type][0]) && (second & pairs[type][1])))
        type++;
    return type;
}

void loop_factors_init(loop_factors *self, const fold_request *request, pool *memory)
{
    const sequence_knowledge *known = request->known;
    const int length = request->sequence->length;
    *self = (loop_factors){
        .request = request, .energies = request->energies, .sequence = request->sequence};
    self->known = known != NULL && known->rule != NULL ? known : NULL;
    self->bases = POOL_NEW(memory, uint8_t, length);
    self->hairpin_size = POOL_NEW(memory, double, length);
    self->stacked = POOL_NEW(memory, double, length);
    self->paired = POOL_NEW(memory, double, length);
    if (memory->failed)
        return;
    for (int first = 0; first < MASKS; first++)
        for (int second = 0; second < MASKS; second++)
            self->types[first][second] = (uint8_t)type_of_masks(first, second);
    for (int i = 0; i < length; i++) {
        const double shape = known != NULL && known->shape_energy ? known->shape_energy[i] : 0;
        const bool must_pair = self->known && known->rule[i] != '.' && known->rule[i] != 'x';
        self->bases[i] = (uint8_t)__builtin_ctz(request->sequence->masks[i]);
        self->hairpin_size[i] = turner_hairpin_size(self->energies, i);
        self->stacked[i] =
            exp(-fmax(-max_shape_energy, fmin(shape, max_shape_energy)) / THERMAL_ENERGY);
        self->paired[i] = must_pair ? exp(-must_pair_energy / THERMAL_ENERGY) : 1;
        if (known != NULL && known->log_odds[HELIX_END] != NULL) {
            const double end = known->log_odds[HELIX_END][i];
            const double per_stack = known->log_odds[HELIX_INSIDE][i] - end;
            self->stacked[i] *= exp(per_stack);
            self->paired[i] *= exp(end - per_stack);
        }
    }
}

double loop_hairpin(const loop_factors *self, int i, int j, int type)
{
    const turner *e = self->energies;
    const int size = j - i - 1;
    for (int k = 0; size + 2 <= LONGEST_SPECIAL && k < SPECIAL_HAIRPINS; k++)
        if (e->special_letters[k][size + 2] == '\0' &&
            memcmp(e->special_letters[k], self->sequence->letters + i, (size_t)size + 2) == 0)
            return e->special[k];
    if (size == MIN_HAIRPIN_LOOP)
        return self->hairpin_size[size] * e->terminal[type];
    return self->hairpin_size[size] * e->hairpin[type][self->bases[i + 1]][self->bases[j - 1]];
}

double loop_exterior_branch(const loop_factors *self, int i, int j, int type)
{
    const turner *e = self->energies;
    const bool has_before = i > 0, has_after = j + 1 < self->sequence->length;
    if (has_before && has_after)
        return e->terminal[type] * e->exterior[type][self->bases[i - 1]][self->bases[j + 1]];
    if (has_before)
        return e->terminal[type] * e->dangle5[type][self->bases[i - 1]];
    if (has_after)
        return e->terminal[type] * e->dangle3[type][self->bases[j + 1]];
    return e->terminal[type];
}

int loop_class(const turner *energies, int left, int right, double *factor)
{
    const int shorter = min_int(left, right), longer = max_int(left, right);
    for (int kind = 0; kind < SMALL_LOOPS; kind++)
        if (small_loops[kind].left == left && small_loops[kind].right == right)
            return LOOP_CLASSES;
    if (shorter == 0) {
        *factor = energies->size[longer][SIZE_BULGE];
        return LOOP_BULGE;
    }
    *factor =
        energies->size[left + right][SIZE_INTERIOR] *
        max_real(gsl_pow_int(energies->asymmetry, longer - shorter), energies->asymmetry_limit);
    return shorter == 1 ? LOOP_ONE_BY_MANY : LOOP_GENERIC;
}
