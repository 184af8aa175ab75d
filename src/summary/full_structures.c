/* In each of some states, a sequence holds those of its reported conserved pairs whose probability
 * is above a level, and the rest of it is folded by McCaskill's method. The levels are spread
 * evenly, so each pair is held as often as it was sampled. The family's other sampled pairs are too
 * scattered to hold, and would only block good helices; they weigh the folding instead. */
#include "summary/full_structures.h"

#include <string.h>

#include "core/numbers.h"
#include "core/pages.h"
#include "core/parallel.h"
#include "fold/own_pairs.h"
#include "io/byte_buffer.h"
#include "summary/summary_parts.h"

/* The sequences share this much work, in table cells, but each is folded in a few states at least.
 */
static const double WORK = 6e6;
enum { FEWEST_STATES = 4, MOST_STATES = 48 };

static const float FOLD_CUTOFF = 0.002F;

/* Turner's energies pair too much, and are much surer of a fold than they are right. So a fold is
 * believed only so far; and without probing data they are scaled, and each pair pays in nats. */
static const double ENERGY_SCALE = 0.8, PAIR_COST = 0.8, RELIABILITY = 0.72;
static const double FAMILY_SUPPORT = 1.5; /* nats, times the root of the conserved probability */
static const double OWN_THRESHOLD = 1.0 / 3;

typedef struct {
    const full_request *request;
    summary *input;
    turner *energies, *softened;
    pool *memories; /* one a sequence, since threads cannot share one */
    full_structure *found;
} family_folder;

/* One sequence. */
typedef struct {
    fold_request folding;
    double pair_cost;
    pair_matrix conserved;
    const structure *reported; /* its conserved structure */
    structure held;
    int *free_states; /* by position: the states in which it was free */
    byte_buffer pairs;
    pool memory;
} sequence_folder;

static bf_status add_pair(void *pairs, int i, int j, double probability, bf_error *err)
{
    return buffer_add(pairs, &(pair_entry){i, j, probability}, sizeof(pair_entry), err);
}

static double pair_factor(const void *context, int i, int j)
{
    const sequence_folder *self = context;
    return exp(FAMILY_SUPPORT * sqrt(pair_probability(&self->conserved, i, j)) - self->pair_cost);
}

/* The user's pairs are reported, and are always held. */
static bf_status hold_pairs(sequence_folder *self, double level, bf_error *err)
{
    const sequence_knowledge *known = self->folding.known;
    structure *held = &self->held;
    structure_clear(held, self->folding.sequence->length);
    for (int i = 0; i < held->length; i++) {
        const int j = self->reported->partner[i];
        if (j > i && pair_probability(&self->conserved, i, j) > level)
            structure_pair(held, i, j, 0);
    }
    for (int i = 0; known->rule != NULL && i < held->length; i++)
        if (known->rule_partner[i] > i)
            structure_pair(held, i, known->rule_partner[i], 0);
    for (int i = 0; i < held->length; i++)
        self->free_states[i] += held->partner[i] == UNPAIRED;
    int pages;
    return pages_largest_first(&self->held, &pages, err);
}

/* Folds in states that are spread evenly however soon it stops, and counts them. */
static bf_status fold_states(sequence_folder *self, double budget, int *states, bf_error *err)
{
    const int most = structure_pair_count(self->reported) == 0 ? 1 : MOST_STATES;
    bf_status status = BF_OK;
    own_folds folds = {0};
    for (*states = 0;
         *states < most && (*states < FEWEST_STATES || folds.work < budget) && status == BF_OK;
         ++*states) {
        status = hold_pairs(self, evenly_spread((uint64_t)*states + 1), err);
        if (status == BF_OK)
            status = own_pairs_fold(&self->folding, &self->held,
                                    (pair_sink){add_pair, &self->pairs}, &folds, err);
    }
    pool_free(&folds.memory);
    return status;
}

/* The reported pairs' probabilities come from all samples, and the folds from a few. So a fold's
 * pairs are lowered where those few left a base free too often, and no base's sum passes 1. */
static bf_status join_pairs(sequence_folder *self, int states, pool *memory, pair_matrix *out,
                            bf_error *err)
{
    const pair_matrix *conserved = &self->conserved;
    pair_matrix folded = {.count = (int)(self->pairs.size / sizeof(pair_entry)),
                          .entries = (pair_entry *)self->pairs.bytes};
    if (folded.count > 0)
        pairs_add_up(&folded);
    double *taken = POOL_NEW(&self->memory, double, conserved->length);
    *out = (pair_matrix){conserved->length,
                         .entries = POOL_NEW(memory, pair_entry, conserved->length + folded.count)};
    if (taken == NULL || out->entries == NULL)
        return error_memory(err);
    for (int i = 0; i < conserved->length; i++) {
        const int j = self->reported->partner[i];
        if (j > i)
            taken[i] = taken[j] = pair_probability(conserved, i, j);
        if (j > i && taken[i] > 0)
            out->entries[out->count++] = (pair_entry){i, j, taken[i]};
    }
    for (int k = 0; k < folded.count; k++) {
        pair_entry pair = folded.entries[k];
        const double room = min_real((1 - taken[pair.i]) / self->free_states[pair.i],
                                     (1 - taken[pair.j]) / self->free_states[pair.j]);
        pair.probability *= RELIABILITY * min_real(room, 1.0 / states);
        if (pair.probability >= FOLD_CUTOFF)
            out->entries[out->count++] = pair;
    }
    pairs_add_up(out);
    return BF_OK;
}

/* Keeps the conserved structure, and adds helices that cross none of its page one. */
static bf_status decode_full(sequence_folder *self, full_structure *out, bf_error *err)
{
    const structure *conserved = out->conserved;
    const uint8_t *masks = out->sequence->masks;
    const pair_matrix *all = &out->pairs;
    pair_matrix open = {all->length,
                        .entries = POOL_NEW(&self->memory, pair_entry, all->count + all->length)};
    bool *taken = POOL_NEW(&self->memory, bool, all->length);
    if (self->memory.failed)
        return error_memory(err);
    for (int i = 0; i < conserved->length; i++) {
        taken[i] = conserved->partner[i] != UNPAIRED;
        if (conserved->partner[i] > i && conserved->page[i] == 0)
            open.entries[open.count++] = (pair_entry){i, conserved->partner[i], 1};
    }
    for (const pair_entry *pair = all->entries; pair < all->entries + all->count; pair++)
        if (!taken[pair->i] && !taken[pair->j] && masks_can_pair(masks[pair->i], masks[pair->j]))
            open.entries[open.count++] = *pair;
    pairs_sort(&open);
    const pair_choice choice = {&open, OWN_THRESHOLD, .must_pair = taken};
    const bf_status status = helices_decode(&choice, true, &out->structure, err);
    for (int i = 0; i < conserved->length && status == BF_OK; i++)
        if (conserved->partner[i] > i && conserved->page[i] > 0)
            structure_pair(&out->structure, i, conserved->partner[i], conserved->page[i]);
    return status;
}

/* False if memory ran out. */
static bool begin_sequence(sequence_folder *self, const family_folder *all, int s)
{
    const full_request *request = all->request;
    const sequence *molecule = &all->input->family->sequences[s];
    const sequence_knowledge *known = &request->knowledge->sequences[s];
    const bool probed = knowledge_has_profile(known) || known->shape_energy != NULL;
    *self = (sequence_folder){.folding = {probed ? all->energies : all->softened, molecule, known,
                                          0, FOLD_CUTOFF, pair_factor, self},
                              .pair_cost = probed ? 0 : PAIR_COST,
                              .conserved = all->input->pairs[s],
                              .reported = &all->input->structures[s]};

    self->free_states = POOL_NEW(&self->memory, int, molecule->length);
    structure *none = POOL_NEW(&all->memories[s], structure, 1);
    if (!structure_in_pool(&self->held, molecule->length, &self->memory) || none == NULL)
        return false;
    if (!request->unrelated || known->structure != NULL || known->rule != NULL)
        return true;
    self->conserved.count = 0;
    self->reported = none;
    return structure_in_pool(none, molecule->length, &all->memories[s]);
}

static bf_status fold_sequence(void *context, int s, bf_error *err)
{
    const family_folder *all = context;
    full_structure *out = &all->found[s];
    sequence_folder self;
    int states = 1;
    bf_status status =
        begin_sequence(&self, all, s) &&
                structure_in_pool(&out->structure, self.held.length, &all->memories[s])
            ? BF_OK
            : error_memory(err);
    out->sequence = self.folding.sequence;
    out->conserved = self.reported;
    if (status == BF_OK && self.folding.known->structure == NULL)
        status = fold_states(&self, WORK / all->input->family->count, &states, err);
    if (status == BF_OK)
        status = join_pairs(&self, states, &all->memories[s], &out->pairs, err);
    if (status == BF_OK)
        status = decode_full(&self, out, err);
    buffer_free(&self.pairs);
    pool_free(&self.memory);
    return status;
}

bf_status full_structures_add(const full_request *request, summary *input, bf_error *err)
{
    const int count = input->family->count;
    pool scratch = {0};
    family_folder self = {request,
                          input,
                          POOL_NEW(&scratch, turner, 1),
                          POOL_NEW(&scratch, turner, 1),
                          POOL_NEW(&scratch, pool, count),
                          POOL_NEW(&input->memory, full_structure, count)};
    bf_status status =
        scratch.failed || self.found == NULL ? error_memory(err) : turner_load(self.energies, err);
    if (status == BF_OK) {
        *self.softened = *self.energies;
        turner_scale(self.softened, ENERGY_SCALE);
        status = parallel_each(count, request->threads, fold_sequence, &self, err);
    }
    for (int s = 0; s < count && self.memories != NULL; s++)
        pool_adopt(&input->memory, &self.memories[s]);
    if (status == BF_OK)
        input->full = self.found;
    pool_free(&scratch);
    return status;
}
