/* Turns a start, from the user or from a heuristic, into a state that the model allows. */
#include <math.h>

#include "core/numbers.h"
#include "core/pages.h"
#include "moves/chain.h"

/* Edges of length 0 give differing sequences no likelihood, and multipliers cannot move them. */
static const double SHORTEST_START_EDGE = 1e-4;

static bool is_allowed(markov_chain *self, state *at)
{
    if (!self->target->has_pages && !pages_canonical(&at->structure, self->scratch))
        return false;
    return target_structure_prior(self->target, at, self->scratch) > -INFINITY;
}

/* Adds the helices one by one, shortening each from the inside until the model allows it. */
static void keep_allowed_helices(markov_chain *self, const structure *wanted)
{
    structure *kept = &self->state.structure;
    structure_clear(kept, wanted->length);
    for (int c = 0; c < wanted->length; c++) {
        const int d = wanted->partner[c];
        if (d <= c || wanted->page[c] >= PAGES)
            continue;
        int length = 0;
        for (; c + length < d - length && wanted->partner[c + length] == d - length &&
               wanted->page[c + length] == wanted->page[c];
             length++)
            structure_pair(kept, c + length, d - length, wanted->page[c]);
        for (int k = length - 1; k >= 0 && !is_allowed(self, &self->state); k--)
            structure_unpair(kept, c + k);
        c += length - 1;
    }
    if (!self->target->has_pages)
        pages_canonical(kept, self->scratch);
}

static bf_status refuse_fixed_structure(const markov_chain *self, bf_error *err)
{
    const state *at = &self->state;
    for (int s = 0; s < at->alignment.rows; s++) {
        const int16_t *row = alignment_row(&at->alignment, s);
        for (int c = 0; c < at->structure.length; c++) {
            const int d = at->structure.partner[c];
            if (d > c && row[c] != GAP && row[d] != GAP &&
                !knowledge_allows_pair(&self->target->knowledge->sequences[s], row[c], row[d]))
                return error_set(err, BF_ERR_INPUT,
                                 "the fixed structure pairs positions %d and %d of %s, which its "
                                 "constraints forbid",
                                 row[c] + 1, row[d] + 1, self->target->family->sequences[s].name);
        }
    }
    return error_set(err, BF_ERR_INPUT, "the model rules out the fixed structure");
}

bf_status chain_start(markov_chain *self, const state *from, bf_error *err)
{
    state *at = &self->state;
    const unsigned fixed = self->target->fixed;
    state_copy(at, from);
    for (int e = 0; e < at->tree.edge_count && (fixed & PART_LENGTHS) == 0; e++)
        at->tree.edges[e].length = max_real(at->tree.edges[e].length, SHORTEST_START_EDGE);
    if (anchors_find_stray(self->target->knowledge, &at->alignment, self->scratch).sequence >= 0)
        return error_set(err, BF_ERR_INPUT,
                         "the given alignment puts residues of one anchor in different columns; "
                         "remove the gaps or the anchors");
    int pages = 0;
    const bf_status status = pages_largest_first(&at->structure, &pages, err);
    if (status != BF_OK)
        return status;
    if (pages > PAGES && (fixed & PART_STRUCTURE) != 0)
        return error_set(err, BF_ERR_INPUT,
                         "the fixed structure's pseudoknots cannot be split into two nested sets "
                         "of pairs; remove a helix, or give it as a start only");
    structure_copy(&self->proposal.structure, &at->structure);
    if (pages > PAGES || !is_allowed(self, at)) {
        if ((fixed & PART_STRUCTURE) != 0)
            return refuse_fixed_structure(self, err);
        keep_allowed_helices(self, &self->proposal.structure);
    }
    chain_load(self, at);
    return BF_OK;
}
