#include "posterior/terms/residue_features.h"

#include <math.h>

#include "core/alphabet.h"
#include "core/numbers.h"

enum { NEARBY = 3 };

static void add_match(residue_features *to, double weight, float probability, bool identical)
{
    const float share = (float)weight * probability;
    to->value[RESIDUE_CONSERVED] += identical ? share : 0;
    to->value[RESIDUE_MATCHED] += share;
    to->value[RESIDUE_SURELY_MATCHED_NEARBY] += share * probability;
}

static void add_matches(const family *sequences, const precomputed_sequence *each,
                        const sequence_pair *link, residue_features **all)
{
    const sparse_matrix *matches = &link->matches;
    for (int i = 0; i < matches->rows; i++) {
        for (int k = matches->start[i]; k < matches->start[i + 1]; k++) {
            const int j = matches->column[k];
            const bool identical =
                sequences->sequences[link->a].masks[i] == sequences->sequences[link->b].masks[j];
            add_match(&all[link->a][i], each[link->b].weight, matches->value[k], identical);
            add_match(&all[link->b][j], each[link->a].weight, matches->value[k], identical);
        }
    }
}

/* Scales a feature and takes its mean off; returns that mean. */
static float centre(residue_features *residues, int length, int feature, float scale)
{
    float mean = 0;
    for (int i = 0; i < length; i++)
        mean += residues[i].value[feature] * scale / (float)length;
    for (int i = 0; i < length; i++)
        residues[i].value[feature] = residues[i].value[feature] * scale - mean;
    return mean;
}

/* Replaces a centred feature by its mean over the neighbours, doubled to keep its spread. */
static void blur(residue_features *residues, int length, int feature, float *copy)
{
    for (int i = 0; i < length; i++)
        copy[i] = residues[i].value[feature];
    for (int i = 0; i < length; i++) {
        float sum = -copy[i];
        for (int k = max_int(i - NEARBY, 0); k <= min_int(i + NEARBY, length - 1); k++)
            sum += copy[k];
        residues[i].value[feature] = sum / NEARBY;
    }
}

/* Returns the sum of the squared pair probabilities. */
static float add_shared_pairs(const sparse_matrix *pairs, residue_features *residues)
{
    float sure = 0;
    for (int i = 0; i < pairs->rows; i++) {
        for (int k = pairs->start[i]; k < pairs->start[i + 1]; k++) {
            residues[i].value[RESIDUE_SHARED_OPENS] += pairs->value[k];
            residues[pairs->column[k]].value[RESIDUE_SHARED_CLOSES] += pairs->value[k];
            sure += pairs->value[k] * pairs->value[k];
        }
    }
    return sure;
}

static void describe(const sequence *bases, const precomputed_sequence *folding, double partners,
                     residue_features *residues, float *scratch)
{
    const int length = bases->length;
    const float sure = add_shared_pairs(&folding->shared_pairs, residues) / (float)length;
    for (int i = 0; i < length; i++) {
        float *value = residues[i].value;
        for (int feature = RESIDUE_CONSERVED; feature <= RESIDUE_SURELY_MATCHED_NEARBY; feature++)
            value[feature] /= pair_coverage(folding, i, i);
        value[RESIDUE_CONSERVED_NEARBY] = value[RESIDUE_CONSERVED];
        value[RESIDUE_ADENINES_NEARBY] = bases->masks[i] == MASK_A;
        value[RESIDUE_GC_NEARBY] = value[RESIDUE_STRONG_IN_GC] =
            (bases->masks[i] & (MASK_A | MASK_U)) == 0;
        value[RESIDUE_OPENS] = folding->opens[i];
        value[RESIDUE_CLOSES] = folding->closes[i];
    }
    for (int feature = RESIDUE_CONSERVED; feature <= RESIDUE_SURELY_MATCHED_NEARBY; feature++)
        centre(residues, length, feature, (float)(partners > 0 ? 1 / partners : 0));
    centre(residues, length, RESIDUE_ADENINES_NEARBY, 1);
    const float gc = centre(residues, length, RESIDUE_GC_NEARBY, 1);
    static const int blurred[] = {RESIDUE_CONSERVED_NEARBY, RESIDUE_SURELY_MATCHED_NEARBY,
                                  RESIDUE_ADENINES_NEARBY, RESIDUE_GC_NEARBY};
    for (int k = 0; k < COUNT_OF(blurred); k++)
        blur(residues, length, blurred[k], scratch);

    /* Shifts and factors bring each feature to about -0.5 to 0.5. Lengths end where training's do.
     */
    for (int i = 0; i < length; i++) {
        float *value = residues[i].value;
        value[RESIDUE_GC_OF_SEQUENCE] = 2 * (gc - 0.5F);
        value[RESIDUE_STRONG_IN_GC] = 4 * (value[RESIDUE_STRONG_IN_GC] - 0.5F) * (gc - 0.5F);
        value[RESIDUE_SURE_FOLD] = 3 * (sure - 0.15F);
        value[RESIDUE_LOG_LENGTH] = logf((float)clamp_int(length, 40, 450) / 110) / 3;
        for (int feature = RESIDUE_OPENS; feature < RESIDUE_FEATURES; feature++)
            value[feature] = sqrtf(value[feature]) - 0.5F;
    }
}

residue_features **residue_features_create(const family *sequences,
                                           const precomputed_data *precomputed, pool *memory)
{
    residue_features **all = POOL_NEW(memory, residue_features *, sequences->count);
    double *partners = POOL_NEW(memory, double, sequences->count); /* their summed weight */
    float *scratch = POOL_NEW(memory, float, sequences->longest);
    for (int s = 0; s < sequences->count && !memory->failed; s++)
        all[s] = POOL_NEW(memory, residue_features, sequences->sequences[s].length);
    if (memory->failed)
        return NULL;
    for (int l = 0; l < precomputed->compared_count; l++) {
        const sequence_pair *link = &precomputed->compared[l];
        add_matches(sequences, precomputed->sequences, link, all);
        partners[link->a] += precomputed->sequences[link->b].weight;
        partners[link->b] += precomputed->sequences[link->a].weight;
    }
    for (int s = 0; s < sequences->count; s++)
        describe(&sequences->sequences[s], &precomputed->sequences[s], partners[s], all[s],
                 scratch);
    return all;
}
