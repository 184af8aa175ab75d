#include "align/column_pairs.h"

#include <math.h>
#include <stdlib.h>

#include "core/alphabet.h"
#include "core/numbers.h"
#include "core/sparse_build.h"
#include "core/structure.h"

static const double least_score = 0.05;
static const double known_share = 0.7; /* of the vote, for the known structures together */
static const double own_share = 0.1;   /* of a sequence's own fold, against the family's */

static const sequence_knowledge *known_of(const folded_alignment *from, int s)
{
    static const sequence_knowledge nothing = {0};
    const knowledge *known = from->knowledge;
    return known != NULL && known->count > 0 ? &known->sequences[s] : &nothing;
}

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
        vote *counted = known_of(from, s)->structure != NULL ? &known : &folded;
        counted->weight += own->weight * (i == GAP && j == GAP ? 0.25 : 1);
        if (i == GAP || j == GAP) {
            pairable += i == j ? own->weight : 0;
            continue;
        }
        if (!knowledge_allows_pair(known_of(from, s), i, j))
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

static int by_value(const void *a, const void *b)
{
    return *(const int *)a - *(const int *)b;
}

/* The columns that some sequence's fold pairs with `left`, in order. `seen` holds, for each
 * column, the last `left` + 1 that listed it. */
static int list_partners(const folded_alignment *from, int *const *column, int left, int *seen,
                         int *partners)
{
    int count = 0;
    for (int s = 0; s < from->family->count; s++) {
        const int i = alignment_row(from->alignment, s)[left];
        const sparse_matrix *pairs = &from->precomputed->sequences[s].pairs;
        if (i == GAP)
            continue;
        for (int k = pairs->start[i]; k < pairs->start[i + 1]; k++) {
            const int right = column[s][pairs->column[k]];
            if (pairs->value[k] >= least_score * least_score && seen[right] != left + 1) {
                seen[right] = left + 1;
                partners[count++] = right;
            }
        }
    }
    qsort(partners, (size_t)count, sizeof *partners, by_value);
    return count;
}

pair_matrix column_pairs_score(const folded_alignment *from, pool *memory)
{
    const int width = from->alignment->columns;
    pool scratch = {0};
    int **column = columns_of_residues(from->family, from->alignment, &scratch);
    int *seen = POOL_NEW(&scratch, int, width), *partners = POOL_NEW(&scratch, int, width);
    const row_span *spans = alignment_spans(from->alignment, &scratch);
    size_t room = 0;
    for (int s = 0; s < from->family->count; s++)
        room += (size_t)sparse_entries(&from->precomputed->sequences[s].pairs);
    pair_matrix scored = {.length = width, .entries = POOL_NEW(memory, pair_entry, room)};
    memory->failed |= scratch.failed;
    for (int left = 0; left < width && !memory->failed; left++) {
        const int count = list_partners(from, column, left, seen, partners);
        for (int k = 0; k < count; k++) {
            const double score = min_real(score_pair(from, spans, left, partners[k]), 1);
            if (score >= least_score)
                scored.entries[scored.count++] = (pair_entry){left, partners[k], score};
        }
    }
    pool_free(&scratch);
    return scored;
}

pair_matrix column_pairs_project(const folded_alignment *from, const pair_matrix *column_pairs,
                                 int s, pool *memory)
{
    const sequence_knowledge *known = known_of(from, s);
    const int *given = known->structure != NULL ? known->structure : known->rule_partner;
    const sparse_matrix *own = &from->precomputed->sequences[s].pairs;
    const int16_t *row = alignment_row(from->alignment, s);
    sparse_builder builder;
    const bool ready = sparse_builder_init(&builder, own->rows);
    const pair_entry *pair = column_pairs->entries, *end = pair + column_pairs->count;
    for (int c = 0; ready && c < column_pairs->length; c++) {
        const int i = row[c];
        const bool open = i != GAP && known->structure == NULL && (!given || given[i] == UNPAIRED);
        for (; pair < end && pair->i == c; pair++)
            if (open && row[pair->j] != GAP)
                sparse_add(&builder, row[pair->j], (float)((1 - own_share) * pair->probability));
        if (i == GAP)
            continue;
        sparse_add_row(&builder, own, i, open ? (float)own_share : 1);
        sparse_end_row(&builder, 0);
    }
    const sparse_matrix blend = sparse_finish(&builder, memory);
    sparse_builder_free(&builder);
    pair_matrix projected = {.length = own->rows,
                             .entries = POOL_NEW(memory, pair_entry, sparse_entries(&blend))};
    for (int i = 0; i < blend.rows && !memory->failed; i++)
        for (int k = blend.start[i]; k < blend.start[i + 1]; k++)
            projected.entries[projected.count++] = (pair_entry){i, blend.column[k], blend.value[k]};
    return projected;
}
