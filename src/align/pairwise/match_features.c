#include "align/pairwise/match_features.h"

#include <math.h>

#include "align/pairwise/pairings.h"
#include "core/numbers.h"
#include "kernels/strip_sums.h"

enum { SHORT_SPAN = 14, COMPOSITION_REACH = 15 };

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
static float describe_spans(const sparse_matrix *pairs, int i, float *match_features)
{
    float sum = 0;
    for (int k = pairs->start[i]; k < pairs->start[i + 1]; k++) {
        const float span = fabsf((float)(pairs->column[k] - i));
        const float place = (float)min_real(max_real(logf(span / 8) / logf(3.5F), 0), 1.999);
        const int class = (int)place;
        match_features[class] += pairs->value[k] * ((float)class + 1 - place);
        match_features[class + 1] += pairs->value[k] * (place - (float)class);
        sum += pairs->value[k];
    }
    for (int class = 0; class < SPAN_CLASSES; class ++)
        match_features[class] = sqrtf(match_features[class]) - 0.25F;
    return sum;
}

/* Returns the probability that the residue is paired. Features are roughly centred, for fitting. */
static float describe_pairing(const matched_sequence *described, int i, float *match_features)
{
    const pairing *own = &described->pairings[PAIRING_FOLD],
                  *shared = &described->pairings[PAIRING_SHARED];
    const pairing *common = &described->pairings[PAIRING_COMMON];
    const float opens = sparse_row_sum(&own->down, i);
    const float closes = sparse_row_sum(&own->up, i);
    match_features[FEATURE_OWN_OPENS] = sqrtf(opens) - 0.4F;
    match_features[FEATURE_OWN_CLOSES] = sqrtf(closes) - 0.4F;
    match_features[FEATURE_OWN_UNPAIRED] = sqrtf((float)max_real(1 - opens - closes, 0)) - 0.6F;
    const float paired =
        (float)min_real(describe_spans(&shared->down, i, match_features + FEATURE_OPENS) +
                            describe_spans(&shared->up, i, match_features + FEATURE_CLOSES),
                        1);
    match_features[FEATURE_UNPAIRED] = sqrtf(1 - paired) - 0.7F;
    match_features[FEATURE_COMMON_OPENS] = sqrtf(sparse_row_sum(&common->down, i)) - 0.4F;
    match_features[FEATURE_COMMON_CLOSES] = sqrtf(sparse_row_sum(&common->up, i)) - 0.4F;
    return paired;
}

/* Where helices end and hairpins lie, which tells one register of a helix from the next. */
static void describe_surroundings(const pairing *pairs, int i, float paired, float *match_features)
{
    const float opens = sparse_row_sum(&pairs->down, i), closes = sparse_row_sum(&pairs->up, i);
    for (int side = 0; side < 2; side++) {
        const int next = clamp_int(i + 2 * side - 1, 0, pairs->down.rows - 1);
        match_features[FEATURE_OPENS_STEP + side] =
            2 * (sparse_row_sum(&pairs->down, next) - opens);
        match_features[FEATURE_CLOSES_STEP + side] =
            2 * (sparse_row_sum(&pairs->up, next) - closes);
    }
    float enclosed = 0;
    for (int first = max_int(0, i - SHORT_SPAN); first < i; first++) {
        float across = 0;
        for (int k = pairs->down.start[first]; k < pairs->down.start[first + 1]; k++)
            if (pairs->down.column[k] > i && pairs->down.column[k] <= first + SHORT_SPAN)
                across += pairs->down.value[k];
        enclosed = fmaxf(enclosed, across);
    }
    match_features[FEATURE_IN_HAIRPIN] = sqrtf(enclosed * (1 - paired)) - 0.2F;
}

static void describe_bases(const family *sequences, int s, int i, const relatives *related,
                           float paired, float *match_features)
{
    float *own = match_features + FEATURE_BASE, *column = match_features + FEATURE_COLUMN_BASE;
    add_bases(own, sequences->sequences[s].masks[i], 1);
    add_bases(column, sequences->sequences[s].masks[i], related->own_weight);
    for (int r = 0; r < related->count; r++) {
        const relative *other = &related->others[r];
        const uint8_t *masks = sequences->sequences[other->index].masks;
        for (int k = other->to->start[i]; k < other->to->start[i + 1]; k++)
            add_bases(column, masks[other->to->column[k]], other->weight * other->to->value[k]);
    }
    const float matched = column[BASE_A] + column[BASE_C] + column[BASE_G] + column[BASE_U];
    match_features[FEATURE_MATCHED] = 2 * (matched - 0.9F);
    for (int b = 0; b < BASES; b++) {
        match_features[FEATURE_CONSERVED_BASE + b] = column[b] * column[b] - 0.15F;
        column[b] -= matched / BASES;
        own[b] -= 1.0F / BASES;
        match_features[FEATURE_UNPAIRED_BASE + b] = own[b] * (1 - 2 * paired);
    }
}

static float gc_nearby(const sequence *bases, int i)
{
    const int first = max_int(i - COMPOSITION_REACH, 0),
              end = min_int(i + COMPOSITION_REACH + 1, bases->length);
    int strong = 0;
    for (int k = first; k < end; k++)
        strong += (bases->masks[k] & (MASK_A | MASK_U)) == 0;
    return 3 * ((float)strong / (float)(end - first) - 0.5F);
}

static void describe(matcher *self, int s, const relatives *related, strip_builder *builder)
{
    matched_sequence *described = &self->sequences[s];
    const int length = self->family->sequences[s].length;
    pool *memory = &described->round_memory;
    pairings_share(self, s, PAIRING_COMMON, related, builder);
    described->stride = length + STRIP;
    described->match_features = POOL_NEW(memory, float, MATCH_FEATURES * described->stride);
    described->in_helix = POOL_NEW(memory, float, length + 1);
    float paired_before = 0;
    for (int i = 0; !memory->failed && i < length; i++) {
        float match_features[MATCH_FEATURES] = {[FEATURE_ONE] = 1};
        const float paired = describe_pairing(described, i, match_features);
        describe_surroundings(&described->pairings[PAIRING_SHARED], i, paired, match_features);
        describe_bases(self->family, s, i, related, paired, match_features);
        match_features[FEATURE_GC_NEARBY] = gc_nearby(&self->family->sequences[s], i);
        for (int k = 0; k < MATCH_FEATURES; k++)
            described->match_features[k * described->stride + i] = match_features[k];
        described->in_helix[i] = sqrtf(paired_before * paired);
        paired_before = paired;
    }
}

bool match_features_update(matcher *self, int s, strip_builder *builder)
{
    pool scratch = {0}, *memory = &self->sequences[s].round_memory;
    const relatives related = relatives_find(self, s, &scratch);
    pool_free(memory);
    memory->failed = scratch.failed;
    pairings_share(self, s, PAIRING_SHARED, &related, builder);
    if (self->rounds_done < MATCH_ROUNDS)
        describe(self, s, &related, builder);
    pool_free(&scratch);
    return !memory->failed;
}
