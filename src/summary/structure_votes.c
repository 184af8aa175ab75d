/* Mixes the sampled pair probabilities with those of subfamilies' structures.
 *
 * A sequence should get the verdict of a subfamily that it belongs to. So for each pair of columns
 * the sequences are told apart by whether they can form it, and a vote counts for a sequence as
 * much as its kind is over-represented among the voters. */
#include "core/alphabet.h"
#include "core/numbers.h"
#include "summary/decode/pair_decoding.h"
#include "summary/summary_parts.h"

/* The count of a vote of ordinary weight. */
enum { WHOLE_VOTE = 100 };

static bool can_form(const family *sequences, const alignment *rows, int s, int left, int right)
{
    const int16_t *row = alignment_row(rows, s);
    const uint8_t *masks = sequences->sequences[s].masks;
    return row[left] != GAP && row[right] != GAP &&
           masks_can_pair(masks[row[left]], masks[row[right]]);
}

static void count_pair(const tally *counts, const structure_vote *vote, int left,
                       sparse_counts *pairs)
{
    const alignment *rows = vote->alignment;
    const int right = vote->structure.partner[left];
    int in_family[2] = {0}, in_voters[2] = {0};
    for (int s = 0; s < rows->rows; s++)
        in_family[can_form(counts->family, rows, s, left, right)]++;
    for (int k = 0; k < vote->voter_count; k++)
        in_voters[can_form(counts->family, rows, vote->voters[k], left, right)]++;
    int weights[2];
    for (int kind = 0; kind < 2; kind++)
        weights[kind] = WHOLE_VOTE * in_voters[kind] * rows->rows /
                        max_int(vote->voter_count * in_family[kind], 1);
    for (int s = 0; s < rows->rows; s++) {
        const int16_t *row = alignment_row(rows, s);
        const int weight = weights[can_form(counts->family, rows, s, left, right)];
        if (row[left] != GAP && row[right] != GAP && weight > 0)
            sparse_counts_add(pairs, counts->first_row[s] + row[left], row[right], weight);
    }
}

static bf_status count_votes(const tally *counts, const summary_options *options, pool *memory,
                             pair_matrix **out, bf_error *err)
{
    const structure_votes *votes = &options->votes;
    sparse_counts pairs;
    bool counted = sparse_counts_init(&pairs, counts->pairs.rows);
    for (const structure_vote *vote = votes->cast; vote < votes->cast + votes->count; vote++) {
        for (int c = 0; c < vote->structure.length && counted; c++) {
            if (vote->structure.partner[c] < c)
                continue;
            counted = sparse_counts_reserve(&pairs, vote->alignment->rows);
            if (counted)
                count_pair(counts, vote, c, &pairs);
        }
    }
    const pair_sample voted = {counts, &pairs, WHOLE_VOTE * votes->count};
    const bf_status status = counted
                                 ? pairs_by_sequence(voted, options->knowledge, memory, out, err)
                                 : error_memory(err);
    sparse_counts_free(&pairs);
    return status;
}

/* The weights are 1 only on average, so a residue's pairs may add up to more than 1. */
static void limit_to_one(pair_matrix *pairs, double *totals)
{
    for (int i = 0; i < pairs->length; i++)
        totals[i] = 0;
    for (const pair_entry *pair = pairs->entries; pair < pairs->entries + pairs->count; pair++) {
        totals[pair->i] += pair->probability;
        totals[pair->j] += pair->probability;
    }
    for (pair_entry *pair = pairs->entries; pair < pairs->entries + pairs->count; pair++)
        pair->probability /= max_real(max_real(totals[pair->i], totals[pair->j]), 1);
}

/* (1 - share) a + share b. `out` has room for the entries of both. */
static void mix_pairs(const pair_matrix *a, const pair_matrix *b, double share, pair_matrix *out)
{
    const pair_entry past_all = {a->length, 0, 0};
    for (int in_a = 0, in_b = 0; in_a < a->count || in_b < b->count;) {
        const pair_entry x = in_a < a->count ? a->entries[in_a] : past_all;
        const pair_entry y = in_b < b->count ? b->entries[in_b] : past_all;
        const bool takes_x = pair_compare(&x, &y) <= 0, takes_y = pair_compare(&x, &y) >= 0;
        pair_entry *mixed = &out->entries[out->count++];
        *mixed = takes_x ? x : y;
        mixed->probability =
            (takes_x ? (1 - share) * x.probability : 0) + (takes_y ? share * y.probability : 0);
        in_a += takes_x;
        in_b += takes_y;
    }
}

bf_status mix_in_votes(const tally *counts, const summary_options *options, summary *out,
                       bf_error *err)
{
    pool scratch = {0};
    pair_matrix *voted = NULL;
    double *totals = POOL_NEW(&scratch, double, out->family->longest);
    bf_status status =
        totals != NULL ? count_votes(counts, options, &scratch, &voted, err) : error_memory(err);
    for (int s = 0; s < out->family->count && status == BF_OK; s++) {
        const pair_matrix sampled = out->pairs[s];
        pair_entry *room = POOL_NEW(&out->memory, pair_entry, sampled.count + voted[s].count);
        if (out->memory.failed) {
            status = error_memory(err);
            break;
        }
        out->pairs[s] = (pair_matrix){.length = sampled.length, .entries = room};
        limit_to_one(&voted[s], totals);
        mix_pairs(&sampled, &voted[s], options->votes.share, &out->pairs[s]);
    }
    pool_free(&scratch);
    return status;
}
