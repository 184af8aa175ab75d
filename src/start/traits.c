#include "start/traits.h"

#include <math.h>

#include "core/numbers.h"
#include "kernels/strip_sums.h"

static const float pair_cutoff = 0.01F;

pairing pairing_of(const sparse_matrix *pairs, pool *memory)
{
    pairing made = {.down = sparse_copy(pairs, pair_cutoff, memory)};
    made.up = sparse_transpose(&made.down, pairs->rows, memory);
    return made;
}

/* Another sequence, as it bears on this one. */
typedef struct {
    int index;
    float weight;
    const sparse_matrix *to, *back;
} relative;

typedef struct {
    relative *others;
    int count;
    float own_weight; /* all weights sum to 1 */
} relatives;

static relatives find_relatives(const matcher *self, int s, pool *memory)
{
    relatives found = {.others = POOL_NEW(memory, relative, self->family->count)};
    double total = self->sequences[s].weight;
    for (int t = 0; t < self->family->count && !memory->failed; t++) {
        const match_result *result = matcher_result(self, s, t);
        if (result == NULL)
            continue;
        const double weight = self->sequences[t].weight;
        found.others[found.count++] =
            (relative){t, (float)weight, &result->from[s > t], &result->from[s < t]};
        total += weight;
    }
    for (int k = 0; k < found.count; k++)
        found.others[k].weight /= (float)total;
    found.own_weight = (float)(self->sequences[s].weight / total);
    return found;
}

/* The weighted mean of M B M', for each relative's pairs B and its matches M with s. */
static sparse_matrix average_pairs(const matcher *self, int s, const relatives *kin,
                                   sparse_builder *builder, pool *memory)
{
    sparse_matrix *halfway = POOL_NEW(memory, sparse_matrix, kin->count);
    for (int k = 0; k < kin->count && !memory->failed; k++)
        halfway[k] = sparse_product(builder, &self->sequences[kin->others[k].index].own.down,
                                    kin->others[k].back, pair_cutoff / 2, memory);
    const sparse_matrix *own = &self->sequences[s].own.down;
    for (int i = 0; i < own->rows && !memory->failed; i++) {
        sparse_add_row(builder, own, i, kin->own_weight);
        for (int k = 0; k < kin->count; k++)
            sparse_add_product_row(builder, kin->others[k].to, &halfway[k], i,
                                   kin->others[k].weight);
        for (int j = 0; j <= i; j++)
            builder->sums[j] = 0;
        sparse_end_row(builder, pair_cutoff);
    }
    return sparse_finish(builder, memory);
}

static void add_bases(float *frequencies, uint8_t mask, float weight)
{
    const int base = mask_base(mask);
    if (base < BASES) {
        frequencies[base] += weight;
        return;
    }
    for (int b = 0; b < BASES; b++)
        if (mask & (1 << b))
            frequencies[b] += weight / (float)__builtin_popcount(mask);
}

/* Shares a row's probability among the span classes, each of which fades into the next. Returns
 * the row's sum. */
static float describe_spans(const sparse_matrix *pairs, int i, float *traits)
{
    float sum = 0;
    for (int k = pairs->start[i]; k < pairs->start[i + 1]; k++) {
        const float span = fabsf((float)(pairs->column[k] - i));
        const float place = (float)min_real(max_real(logf(span / 8) / logf(3.5F), 0), 1.999);
        const int class = (int)place;
        traits[class] += pairs->value[k] * ((float)class + 1 - place);
        traits[class + 1] += pairs->value[k] * (place - (float)class);
        sum += pairs->value[k];
    }
    for (int class = 0; class < SPAN_CLASSES; class ++)
        traits[class] = sqrtf(traits[class]) - 0.25F;
    return sum;
}

/* Returns the probability that the residue is paired. Traits are roughly centred, for fitting. */
static float describe_pairing(const matched_sequence *described, int i, float *traits)
{
    const float opens = sparse_row_sum(&described->own.down, i);
    const float closes = sparse_row_sum(&described->own.up, i);
    traits[TRAIT_OWN_OPENS] = sqrtf(opens) - 0.4F;
    traits[TRAIT_OWN_CLOSES] = sqrtf(closes) - 0.4F;
    traits[TRAIT_OWN_UNPAIRED] = sqrtf((float)max_real(1 - opens - closes, 0)) - 0.6F;
    const float paired =
        (float)min_real(describe_spans(&described->shared.down, i, traits + TRAIT_OPENS) +
                            describe_spans(&described->shared.up, i, traits + TRAIT_CLOSES),
                        1);
    traits[TRAIT_UNPAIRED] = sqrtf(1 - paired) - 0.7F;
    return paired;
}

static void describe_bases(const family *sequences, int s, int i, const relatives *kin,
                           float paired, float *traits)
{
    float *own = traits + TRAIT_BASE, *column = traits + TRAIT_COLUMN_BASE;
    add_bases(own, sequences->sequences[s].masks[i], 1);
    add_bases(column, sequences->sequences[s].masks[i], kin->own_weight);
    for (int r = 0; r < kin->count; r++) {
        const relative *other = &kin->others[r];
        const uint8_t *masks = sequences->sequences[other->index].masks;
        for (int k = other->to->start[i]; k < other->to->start[i + 1]; k++)
            add_bases(column, masks[other->to->column[k]], other->weight * other->to->value[k]);
    }
    const float matched = column[BASE_A] + column[BASE_C] + column[BASE_G] + column[BASE_U];
    traits[TRAIT_MATCHED] = 2 * (matched - 0.9F);
    for (int b = 0; b < BASES; b++) {
        traits[TRAIT_CONSERVED_BASE + b] = column[b] * column[b] - 0.15F;
        column[b] -= matched / BASES;
        own[b] -= 1.0F / BASES;
        traits[TRAIT_UNPAIRED_BASE + b] = own[b] * (1 - 2 * paired);
    }
}

bool traits_update(matcher *self, int s, sparse_builder *builder)
{
    matched_sequence *described = &self->sequences[s];
    const int length = self->family->sequences[s].length;
    pool scratch = {0}, *memory = &described->round_memory;
    const relatives kin = find_relatives(self, s, &scratch);
    const sparse_matrix average = average_pairs(self, s, &kin, builder, &scratch);

    pool_free(memory);
    described->shared = pairing_of(&average, memory);
    described->stride = length + STRIP;
    described->traits = POOL_NEW(memory, float, TRAITS * described->stride);
    described->in_helix = POOL_NEW(memory, float, length + 1);
    const bool ok = !scratch.failed && !memory->failed;
    float paired_before = 0;
    for (int i = 0; ok && i < length; i++) {
        float traits[TRAITS] = {[TRAIT_ONE] = 1};
        const float paired = describe_pairing(described, i, traits);
        describe_bases(self->family, s, i, &kin, paired, traits);
        for (int k = 0; k < TRAITS; k++)
            described->traits[k * described->stride + i] = traits[k];
        described->in_helix[i] = sqrtf(paired_before * paired);
        paired_before = paired;
    }
    pool_free(&scratch);
    return ok;
}
