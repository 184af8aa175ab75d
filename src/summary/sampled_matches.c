/* Match probabilities from the samples, and the confidence that they give an alignment. */
#include <string.h>

#include "core/numbers.h"
#include "core/sparse_build.h"
#include "summary/summary_parts.h"

/* The weight of all precomputed links together, where the sampled ones weigh 1. */
static const double PRECOMPUTED_WEIGHT = 2.0 / 3;

/* The counts of a row are in no order. Transposing them there and back sorts them. */
static void fill_link(const tally *counts, tally_link link, pool *memory, sequence_pair *out)
{
    const sequence *sequences = counts->family->sequences;
    sparse_builder builder = {0};
    for (int i = 0; i < sequences[link.a].length; i++)
        for (const count_entry *entry = sparse_counts_first(&counts->matches, link.first_row + i);
             entry != NULL; entry = sparse_counts_next(&counts->matches, entry))
            sparse_add(&builder, entry->column, i, (float)entry->count / (float)counts->samples);
    const sparse_matrix from_b = sparse_finish(&builder, sequences[link.b].length, memory);
    *out = (sequence_pair){link.a, link.b, .weight = 1,
                           .matches = sparse_transpose(&from_b, sequences[link.a].length, memory)};
}

bf_status sampled_matches(const tally *counts, const summary_options *options, pool *memory,
                          match_probabilities *out, bf_error *err)
{
    sequence_pair *links = POOL_NEW(memory, sequence_pair, counts->link_count);
    for (int k = 0; k < counts->link_count && !memory->failed; k++)
        fill_link(counts, counts->links[k], memory, &links[k]);
    *out =
        (match_probabilities){counts->family, links, counts->link_count, options->knowledge, NULL};
    return memory->failed ? error_memory(err) : BF_OK;
}

bool join_precomputed_matches(match_probabilities *probabilities, const precomputed_data *from,
                              pool *memory)
{
    const int sampled = probabilities->link_count;
    sequence_pair *links = POOL_NEW(memory, sequence_pair, sampled + from->compared_count);
    if (links == NULL)
        return false;
    memcpy(links, probabilities->links, (size_t)sampled * sizeof *links);
    for (int k = 0; k < from->compared_count; k++) {
        links[sampled + k] = from->compared[k];
        links[sampled + k].weight = PRECOMPUTED_WEIGHT * sampled / from->compared_count;
    }
    probabilities->links = links;
    probabilities->link_count += from->compared_count;
    return true;
}

/* Adds, for each residue of both sequences, the posterior probability that it is aligned as in this
 * alignment, to that residue or to a gap. `matched` is zero, and is left so. */
static void add_link_confidence(const tally *counts, tally_link link, int *matched, summary *out)
{
    const sparse_counts *matches = &counts->matches;
    const float samples = (float)counts->samples;
    const int16_t *a = alignment_row(&out->alignment, link.a);
    const int16_t *b = alignment_row(&out->alignment, link.b);
    for (int i = 0; i < counts->family->sequences[link.a].length; i++)
        for (const count_entry *entry = sparse_counts_first(matches, link.first_row + i);
             entry != NULL; entry = sparse_counts_next(matches, entry))
            matched[entry->column] += entry->count;

    for (int c = 0; c < out->alignment.columns; c++) {
        const int row = link.first_row + a[c];
        const bool both = a[c] != GAP && b[c] != GAP;
        const float together = both ? (float)sparse_counts_at(matches, row, b[c]) / samples : 0;
        if (a[c] != GAP)
            out->confidence[link.a][a[c]] +=
                both ? together : 1 - (float)sparse_counts_row_total(matches, row) / samples;
        if (b[c] != GAP) {
            out->confidence[link.b][b[c]] += both ? together : 1 - (float)matched[b[c]] / samples;
            matched[b[c]] = 0;
        }
    }
}

bf_status summarize_confidence(const tally *counts, summary *out, bf_error *err)
{
    const family *sequences = counts->family;
    out->confidence = POOL_NEW(&out->memory, float *, sequences->count);
    float *all = POOL_NEW(&out->memory, float, sequences->residues);
    int *matched = POOL_NEW(&out->memory, int, sequences->longest);
    if (out->memory.failed)
        return error_memory(err);
    for (int s = 0; s < sequences->count; s++)
        out->confidence[s] = all + counts->first_row[s];
    for (int k = 0; k < counts->link_count; k++)
        add_link_confidence(counts, counts->links[k], matched, out);

    /* Every sequence has the same number of links. */
    const float partners = 2.0F * (float)counts->link_count / (float)sequences->count;
    for (int r = 0; r < sequences->residues; r++)
        all[r] = (float)min_real(all[r] / partners, 1);
    return BF_OK;
}
