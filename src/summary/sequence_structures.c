/* The conserved pairs of each sequence, and its structure of those. */
#include <string.h>

#include "core/alphabet.h"
#include "summary/decode/pair_decoding.h"
#include "summary/summary_parts.h"

enum { SMALLEST_HAIRPIN = 3 };
static const double UNSAMPLED_PROBABILITY = 1e-7;

static void list_known_pairs(const int *partner, pair_matrix *out)
{
    for (int i = 0; i < out->length; i++)
        if (partner[i] > i)
            out->entries[out->count++] = (pair_entry){i, partner[i], 1};
}

static void list_sampled_pairs(pair_sample counts, int first_row, const sequence_knowledge *known,
                               pair_matrix *out)
{
    for (int i = 0; i < out->length; i++) {
        if (known->rule != NULL && known->rule_partner[i] > i) {
            out->entries[out->count++] = (pair_entry){i, known->rule_partner[i], 1};
            continue;
        }
        for (const count_entry *entry = sparse_counts_first(counts.pairs, first_row + i);
             entry != NULL; entry = sparse_counts_next(counts.pairs, entry))
            if (knowledge_allows_pair(known, i, entry->column))
                out->entries[out->count++] =
                    (pair_entry){i, entry->column, (double)entry->count / counts.samples};
    }
    pairs_sort(out);
}

bf_status pairs_by_sequence(pair_sample counts, const knowledge *known, pool *memory,
                            pair_matrix **out, bf_error *err)
{
    const family *sequences = counts.tally->family;
    pair_matrix *pairs = POOL_NEW(memory, pair_matrix, sequences->count);
    for (int s = 0; s < sequences->count && !memory->failed; s++) {
        const sequence_knowledge *given = knowledge_of(known, s);
        const int length = sequences->sequences[s].length;
        const int first_row = counts.tally->first_row[s];
        const int most = sparse_counts_size(counts.pairs, first_row, length) + length / 2;
        pairs[s] = (pair_matrix){.length = length, .entries = POOL_NEW(memory, pair_entry, most)};
        if (memory->failed)
            break;
        if (given->structure != NULL)
            list_known_pairs(given->structure, &pairs[s]);
        else
            list_sampled_pairs(counts, first_row, given, &pairs[s]);
    }
    *out = pairs;
    return memory->failed ? error_memory(err) : BF_OK;
}

static bool must_pair(const sequence_knowledge *known, int i)
{
    if (known->structure != NULL)
        return known->structure[i] != UNPAIRED;
    return known->rule != NULL && strchr("|<>()", known->rule[i]) != NULL;
}

/* One sequence, with all that bears on its structure. */
typedef struct {
    const sequence *molecule;
    const pair_matrix *sampled;
    const sequence_knowledge *known;
    bool fixed;
    double threshold;
} folding;

/* A column pair may join residues that cannot pair; such a pair is reported only if the user gave
 * it. */
static bool can_form(const folding *self, pair_entry pair)
{
    const sequence_knowledge *known = self->known;
    return self->fixed || known->structure != NULL ||
           (known->rule != NULL && known->rule_partner[pair.i] == pair.j) ||
           masks_can_pair(self->molecule->masks[pair.i], self->molecule->masks[pair.j]);
}

/* Pairs that were never sampled, for residues that must pair. Only counts if `entries` is null. */
static int list_last_resorts(const folding *self, const pair_choice *choice, pair_entry *entries)
{
    int count = 0;
    for (int i = 0; i < self->molecule->length; i++) {
        for (int j = i + SMALLEST_HAIRPIN + 1; j < self->molecule->length; j++) {
            const pair_entry pair = {i, j, UNSAMPLED_PROBABILITY};
            if (choice_demands(choice, pair) == 0 || !knowledge_allows_pair(self->known, i, j) ||
                !can_form(self, pair) || pair_find(self->sampled, i, j) >= 0)
                continue;
            if (entries != NULL)
                entries[count] = pair;
            count++;
        }
    }
    return count;
}

static bf_status decode_sequence(const folding *self, bool nested, bool last_resorts,
                                 structure *out, bf_error *err)
{
    const pair_matrix *sampled = self->sampled;
    pool memory = {0};
    pair_matrix possible = {.length = sampled->length};
    bool *demanded = POOL_NEW(&memory, bool, sampled->length);
    const pair_choice choice = {&possible, self->threshold, demanded};
    for (int i = 0; i < sampled->length && demanded != NULL; i++)
        demanded[i] = must_pair(self->known, i);
    const int extra = last_resorts ? list_last_resorts(self, &choice, NULL) : 0;
    possible.entries = POOL_NEW(&memory, pair_entry, sampled->count + extra);

    bf_status status = memory.failed ? error_memory(err) : BF_OK;
    if (status == BF_OK) {
        possible.count = extra > 0 ? list_last_resorts(self, &choice, possible.entries) : 0;
        for (int k = 0; k < sampled->count; k++)
            if (can_form(self, sampled->entries[k]))
                possible.entries[possible.count++] = sampled->entries[k];
        pairs_sort(&possible);
        status = self->fixed ? (nested ? nested_decode : bistructure_decode)(&choice, out, err)
                             : helices_decode(&choice, nested, out, err);
    }
    pool_free(&memory);
    return status;
}

static bool leaves_a_demand_open(const sequence_knowledge *known, const structure *pairs)
{
    for (int i = 0; i < pairs->length && known->structure == NULL; i++)
        if (must_pair(known, i) && pairs->partner[i] == UNPAIRED)
            return true;
    return false;
}

bf_status sequence_structure(const sequence *molecule, const pair_matrix *pairs,
                             const sequence_knowledge *known, const summary_options *options,
                             bool nested, pool *memory, structure *out, bf_error *err)
{
    const bool fixed = (options->fixed & PART_STRUCTURE) != 0;
    const folding self = {molecule, pairs, known, fixed, fixed ? 0.5 : options->pair_threshold};
    if (!structure_in_pool(out, pairs->length, memory))
        return error_memory(err);
    const bf_status status = decode_sequence(&self, nested, false, out, err);
    return status == BF_OK && leaves_a_demand_open(self.known, out)
               ? decode_sequence(&self, nested, true, out, err)
               : status;
}

bf_status structures_by_sequence(const family *sequences, const pair_matrix *pairs,
                                 const summary_options *options, bool nested, pool *memory,
                                 structure **out, bf_error *err)
{
    *out = POOL_NEW(memory, structure, sequences->count);
    bf_status status = *out == NULL ? error_memory(err) : BF_OK;
    for (int s = 0; s < sequences->count && status == BF_OK; s++)
        status = sequence_structure(&sequences->sequences[s], &pairs[s],
                                    knowledge_of(options->knowledge, s), options, nested, memory,
                                    &(*out)[s], err);
    return status;
}
