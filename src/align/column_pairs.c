#include "align/column_pairs.h"

#include <math.h>

#include "core/alphabet.h"
#include "core/numbers.h"
#include "core/sparse_build.h"
#include "core/structure.h"

static const double least_score = 0.05;
static const double known_share = 0.7; /* of the vote, for the known structures together */
static const double own_share = 0.1;   /* of a sequence's own fold, against the family's */

typedef struct {
    double weight, sum;
} vote;

/* The mean square root of the probabilities favours a pair that every sequence could form over one
 * that is very probable in a few. */
static double score_pair(const folded_alignment *from, const row_span *spans, int left, int right)
{
    vote folded = {0}, known = {0};
    double pairable = 0, missing = 0;
    for (int s = 0; s < from->family->count; s++) {
        const int16_t *row = alignment_row(from->alignment, s);
        const precomputed_sequence *own = &from->precomputed->sequences[s];
        const uint8_t *masks = from->family->sequences[s].masks;
        const int i = row[left], j = row[right];
        if (left < spans[s].first || right > spans[s].last) {
            missing += own->weight;
            continue;
        }
        vote *counted = knowledge_of(from->knowledge, s)->structure != NULL ? &known : &folded;
        counted->weight += own->weight * (i == GAP && j == GAP ? 0.25 : 1);
        if (i == GAP || j == GAP) {
            pairable += i == j ? own->weight : 0;
            continue;
        }
        if (!knowledge_allows_pair(knowledge_of(from->knowledge, s), i, j))
            return 0;
        counted->sum += own->weight * sqrtf(sparse_at(&own->pairs, i, j));
        pairable += masks_can_pair(masks[i], masks[j]) ? own->weight : 0;
    }
    const double by_folding =
        folded.weight > 0 ? pairable / (1 - missing) * folded.sum / folded.weight : 0;
    if (known.weight == 0)
        return by_folding;
    return known_share * known.sum / known.weight + (1 - known_share) * by_folding;
}

/* Sets marks[right] to `left` + 1 for each column that some sequence's fold pairs with `left`. */
static void mark_partners(const folded_alignment *from, int *const *column, int left, int *marks)
{
    for (int s = 0; s < from->family->count; s++) {
        const int i = alignment_row(from->alignment, s)[left];
        const sparse_matrix *pairs = &from->precomputed->sequences[s].pairs;
        if (i == GAP)
            continue;
        for (int k = pairs->start[i]; k < pairs->start[i + 1]; k++)
            if (pairs->value[k] >= least_score * least_score)
                marks[column[s][pairs->column[k]]] = left + 1;
    }
}

pair_matrix column_pairs_score(const folded_alignment *from, pool *memory)
{
    const int width = from->alignment->columns;
    pool scratch = {0};
    int **column = columns_of_residues(from->family, from->alignment, &scratch);
    int *marks = POOL_NEW(&scratch, int, width);
    const row_span *spans = alignment_spans(from->alignment, &scratch);
    size_t room = 0;
    for (int s = 0; s < from->family->count; s++)
        room += (size_t)sparse_entries(&from->precomputed->sequences[s].pairs);
    pair_matrix scored = {.length = width, .entries = POOL_NEW(memory, pair_entry, room)};
    memory->failed |= scratch.failed;
    for (int left = 0; left < width && !memory->failed; left++) {
        mark_partners(from, column, left, marks);
        for (int right = left + 1; right < width; right++) {
            const double score =
                marks[right] == left + 1 ? score_pair(from, spans, left, right) : 0;
            if (score >= least_score)
                scored.entries[scored.count++] = (pair_entry){left, right, min_real(score, 1)};
        }
    }
    pool_free(&scratch);
    return scored;
}

pair_matrix column_pairs_project(const folded_alignment *from, const pair_matrix *column_pairs,
                                 int s, pool *memory)
{
    const sequence_knowledge *known = knowledge_of(from->knowledge, s);
    const int *given = known->structure != NULL ? known->structure : known->rule_partner;
    const sparse_matrix *own = &from->precomputed->sequences[s].pairs;
    const int16_t *row = alignment_row(from->alignment, s);
    const int room = column_pairs->count + sparse_entries(own);
    pair_matrix blend = {.length = own->rows, .entries = POOL_NEW(memory, pair_entry, room)};
    const pair_entry *pair = column_pairs->entries, *end = pair + column_pairs->count;
    for (int c = 0; c < column_pairs->length && !memory->failed; c++) {
        const int i = row[c];
        const bool open = i != GAP && known->structure == NULL && (!given || given[i] == UNPAIRED);
        for (; pair < end && pair->i == c; pair++)
            if (open && row[pair->j] != GAP)
                blend.entries[blend.count++] =
                    (pair_entry){i, row[pair->j], (1 - own_share) * pair->probability};
        if (i == GAP)
            continue;
        for (int k = own->start[i]; k < own->start[i + 1]; k++)
            blend.entries[blend.count++] =
                (pair_entry){i, own->column[k], (open ? own_share : 1) * own->value[k]};
    }
    pairs_add_up(&blend);
    return blend;
}
