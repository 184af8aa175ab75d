#include "summary/accuracy.h"

#include <math.h>
#include <string.h>

#include "core/alphabet.h"
#include "core/numbers.h"
#include "summary/summary_parts.h"

typedef struct {
    double shared, reference, prediction;
} overlap;

static double share(double part, double whole)
{
    return part / max_real(whole, 1);
}

static double f1_of(overlap counts)
{
    return share(2 * counts.shared, counts.reference + counts.prediction);
}

/* Matthews' correlation coefficient, where `possible` pairs could have been predicted. */
static double mcc_of(overlap counts, double possible)
{
    const double spread = counts.reference * (possible - counts.reference) * counts.prediction *
                          (possible - counts.prediction);
    if (spread == 0)
        return 0;
    return (counts.shared * possible - counts.reference * counts.prediction) / sqrt(spread);
}

static bf_status find_rows(const family *reference, const family *prediction, const char *source,
                           int *row_of, bf_error *err)
{
    for (int s = 0; s < reference->count; s++) {
        const sequence *wanted = &reference->sequences[s];
        row_of[s] = family_find(prediction, wanted->name);
        if (row_of[s] < 0)
            return error_at(err, source, 0, "the reference's sequence '%s' is missing",
                            wanted->name);
        if (strcmp(wanted->letters, prediction->sequences[row_of[s]].letters) != 0)
            return error_at(err, source, 0, "sequence '%s' has other letters than in the reference",
                            wanted->name);
    }
    return BF_OK;
}

/* A residue is aligned with each one met before it in its column. `in_both` and `in_prediction`
 * count those by predicted column, and start at zero. */
static overlap count_matches(const alignment *reference, const int *row_of, int *const *column_of,
                             int *in_both, int *in_prediction)
{
    overlap counts = {0};
    for (int c = 0; c < reference->columns; c++) {
        int in_reference = 0;
        for (int s = 0; s < reference->rows; s++) {
            const int position = alignment_row(reference, s)[c];
            if (position == GAP)
                continue;
            const int predicted = column_of[row_of[s]][position];
            counts.reference += in_reference++;
            counts.prediction += in_prediction[predicted]++;
            counts.shared += in_both[predicted]++;
        }
        for (int s = 0; s < reference->rows; s++)
            if (alignment_row(reference, s)[c] != GAP)
                in_both[column_of[row_of[s]][alignment_row(reference, s)[c]]] = 0;
    }
    return counts;
}

static void measure_alignment(const input *reference, const input *prediction, const int *row_of,
                              pool *memory, accuracy *out)
{
    const alignment *predicted = &prediction->state.alignment;
    int **column_of = columns_of_residues(&prediction->family, predicted, memory);
    int *in_both = POOL_NEW(memory, int, predicted->columns);
    int *in_prediction = POOL_NEW(memory, int, predicted->columns);
    if (memory->failed)
        return;
    const overlap counts =
        count_matches(&reference->state.alignment, row_of, column_of, in_both, in_prediction);
    out->sps = share(counts.shared, counts.reference);
    out->ppv = share(counts.shared, counts.prediction);
}

static bool has_structures(const input *file)
{
    for (int s = 0; s < file->family.count; s++)
        if (file->knowledge.sequences[s].structure != NULL)
            return true;
    return (file->given & PART_STRUCTURE) != 0;
}

/* A sequence's own structure, or else the consensus projected onto it. */
static void canonical_pairs(const input *file, int s, structure *out)
{
    const sequence *molecule = &file->family.sequences[s];
    const int *own = file->knowledge.sequences[s].structure;
    structure_clear(out, molecule->length);
    if (own != NULL)
        memcpy(out->partner, own, (size_t)molecule->length * sizeof *own);
    else if ((file->given & PART_STRUCTURE) != 0)
        structure_project(&file->state.structure, alignment_row(&file->state.alignment, s), out);
    for (int i = 0; i < out->length; i++) {
        const int j = out->partner[i];
        out->page[i] = 0;
        if (j > i &&
            (mask_base(molecule->masks[i]) == BASES || mask_base(molecule->masks[j]) == BASES ||
             !masks_can_pair(molecule->masks[i], molecule->masks[j])))
            structure_unpair(out, i);
    }
}

/* Crossing is mutual, so dropping a pair that crosses none changes nothing for the others. */
static void keep_crossing_pairs(structure *pairs)
{
    for (int i = 0; i < pairs->length; i++)
        if (pairs->partner[i] > i && !structure_crosses(pairs, i, pairs->partner[i], 0))
            structure_unpair(pairs, i);
}

static void add_overlap(const structure *reference, const structure *prediction, overlap *counts)
{
    counts->reference += structure_pair_count(reference);
    counts->prediction += structure_pair_count(prediction);
    for (int i = 0; i < reference->length; i++)
        counts->shared +=
            reference->partner[i] > i && reference->partner[i] == prediction->partner[i];
}

static void measure_structures(const input *reference, const input *prediction, const int *row_of,
                               pool *memory, accuracy *out)
{
    structure truth;
    structure found;
    if (!structure_in_pool(&truth, reference->family.longest, memory) ||
        !structure_in_pool(&found, reference->family.longest, memory))
        return;
    overlap all = {0};
    overlap crossing = {0};
    double possible = 0;
    for (int s = 0; s < reference->family.count; s++) {
        canonical_pairs(reference, s, &truth);
        canonical_pairs(prediction, row_of[s], &found);
        add_overlap(&truth, &found, &all);
        keep_crossing_pairs(&truth);
        keep_crossing_pairs(&found);
        add_overlap(&truth, &found, &crossing);
        possible += truth.length * (truth.length - 1.0) / 2;
    }
    out->sensitivity = share(all.shared, all.reference);
    out->precision = share(all.shared, all.prediction);
    out->f1 = f1_of(all);
    out->mcc = mcc_of(all, possible);
    if (crossing.reference > 0)
        out->crossing_f1 = f1_of(crossing);
}

bf_status accuracy_measure(const input *reference, const input *prediction, const char *source,
                           accuracy *out, bf_error *err)
{
    *out = (accuracy){NAN, NAN, NAN, NAN, NAN, NAN, NAN};
    pool memory = {0};
    int *row_of = POOL_NEW(&memory, int, reference->family.count);
    if (row_of == NULL)
        return error_memory(err);
    bf_status status = find_rows(&reference->family, &prediction->family, source, row_of, err);
    if (status == BF_OK && reference->family.count > 1 &&
        (reference->given & prediction->given & PART_ALIGNMENT) != 0)
        measure_alignment(reference, prediction, row_of, &memory, out);
    if (status == BF_OK && has_structures(reference) && has_structures(prediction))
        measure_structures(reference, prediction, row_of, &memory, out);
    return pool_finish(&memory, status, err);
}
