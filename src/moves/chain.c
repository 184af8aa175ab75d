#include "moves/chain.h"

#include <math.h>
#include <string.h>

#include "core/numbers.h"

static const move *const known_moves[] = {
    &edge_window_move, //
    &edge_scale_move,  //
    &tree_scale_move,  //
    &nni_move,         //
    &guided_spr_move,  //
    &spr_move,         //
    &helix_swap_move,  //
    &helix_trade_move, //
    &pair_edit_move,   //
    &page_flip_move,   //
    &window_move,      //
    &gap_shift_move,   //
    &base_split_move,  //
    &page_move,        //
    &realign_move,     //
    &clades_move,      //
    &rows_move,        //
    NULL,
};

static const move *move_named(const char *name)
{
    for (int k = 0; known_moves[k] != NULL; k++)
        if (strcmp(known_moves[k]->name, name) == 0)
            return known_moves[k];
    return NULL;
}

double chain_sweep_cost(const model *recipe)
{
    double cost = 0;
    for (int k = 0; k < recipe->move_count; k++) {
        const move *kind = move_named(recipe->moves[k].name);
        cost += kind != NULL ? kind->cost * recipe->moves[k].effort : 0;
    }
    return cost;
}

static bf_status add_moves(markov_chain *self, unsigned fixed, bf_error *err)
{
    const model *source = self->target->model;
    /* Where lengths are free, the moves on the topology stay, to resolve its polytomies. */
    if ((fixed & PART_LENGTHS) == 0)
        fixed &= ~(unsigned)PART_TOPOLOGY;
    for (int k = 0; k < source->move_count && !self->memory.failed; k++) {
        const move *kind = move_named(source->moves[k].name);
        if (kind == NULL)
            return error_set(err, BF_ERR_INPUT, "the model %s lists an unknown move, %s",
                             source->name, source->moves[k].name);
        if ((kind->changes & fixed) != 0 || source->moves[k].effort == 0)
            continue;
        self->slots[self->slot_count++] = (move_slot){
            .move = kind,
            .effort = source->moves[k].effort,
            .step = kind->first_step,
            .scratch = kind->prepare != NULL ? kind->prepare(self->target, &self->memory) : NULL,
        };
    }
    return self->memory.failed ? error_memory(err) : BF_OK;
}

static bf_status create(const target *posterior, unsigned fixed, uint64_t seed, uint64_t stream,
                        markov_chain **out, bf_error *err)
{
    *out = NULL;
    pool memory = {0};
    markov_chain *self = POOL_NEW(&memory, markov_chain, 1);
    if (self == NULL)
        return error_memory(err);
    self->memory = memory;
    self->target = posterior;
    self->beta = self->hastings_power = self->tree_share = 1;
    self->likelihood_weight = posterior->likelihood_weight;
    self->rng = random_create(&self->memory, seed, stream);
    self->scratch = POOL_NEW(&self->memory, int, target_scratch_size(posterior));
    const int count = posterior->family->count;
    bf_status status = add_moves(self, fixed, err);
    if (status == BF_OK)
        status = state_init(&self->state, count, posterior->max_columns, err);
    if (status == BF_OK)
        status = state_init(&self->proposal, count, posterior->max_columns, err);
    if (status == BF_OK)
        status = likelihood_create(posterior->substitution, posterior->family,
                                   posterior->max_columns, &self->likelihood, err);
    if (status == BF_OK)
        *out = self;
    else
        chain_free(self);
    return status;
}

bf_status chain_create(const target *posterior, uint64_t seed, uint64_t stream, markov_chain **out,
                       bf_error *err)
{
    return create(posterior, posterior->fixed, seed, stream, out, err);
}

bf_status chain_create_for_tree(const target *posterior, uint64_t seed, uint64_t stream,
                                markov_chain **out, bf_error *err)
{
    const unsigned fixed = posterior->fixed | PART_ALIGNMENT | PART_STRUCTURE;
    return create(posterior, fixed, seed, stream, out, err);
}

void chain_free(markov_chain *self)
{
    if (self == NULL)
        return;
    likelihood_free(self->likelihood);
    state_free(&self->state);
    state_free(&self->proposal);
    pool_free(&self->memory);
}

/* Moves may reach the likelihood and the tree prior by other routes, which round differently.
 * Taking both afresh makes the scores a function of the state alone. */
static void rescore_tree(markov_chain *self)
{
    likelihood_use_tree(self->likelihood, &self->state.tree);
    self->scores.likelihood =
        self->likelihood_weight * likelihood_total(self->likelihood, &self->state.structure);
    self->scores.tree_prior = target_tree_prior(self->target, &self->state.tree);
    state_scores_sum(&self->scores);
}

void chain_load(markov_chain *self, const state *from)
{
    if (from != &self->state)
        state_copy(&self->state, from);
    self->sums_changes = false;
    likelihood_use_alignment(self->likelihood, &self->state.alignment);
    const local_edit none = {0};
    self->scores.structure_prior = target_sum_terms(self->target, true, NULL, &self->state, none,
                                                    self->by_term, self->scratch);
    self->scores.alignment_prior = target_sum_terms(self->target, false, NULL, &self->state, none,
                                                    self->by_term, self->scratch);
    rescore_tree(self);
}

/* Rounds so that the fractions add up over the sweeps. Rounding at random would leave long pauses.
 */
static int share_of_sweep(const markov_chain *self, double amount)
{
    return (int)(amount + fmod((double)self->sweeps * amount, 1) + 1e-9);
}

void chain_sweep(markov_chain *self)
{
    const bool tree_rests = share_of_sweep(self, self->tree_share) == 0;
    tree_copy(&self->proposal.tree, &self->state.tree);
    for (int k = 0; k < self->slot_count && chain_goes_on(self); k++) {
        move_slot *slot = &self->slots[k];
        if (tree_rests && (slot->move->changes & PART_TREE) != 0)
            continue;
        slot->move->sweep(self, slot);
        if ((slot->move->changes & PART_TREE) != 0)
            tree_copy(&self->proposal.tree, &self->state.tree);
    }
    if (self->sums_changes)
        chain_load(self, &self->state);
    else
        rescore_tree(self);
    self->sweeps++;
}

void chain_tune(markov_chain *self, int round)
{
    const double wanted_rate = 0.35;
    for (int k = 0; k < self->slot_count; k++) {
        move_slot *slot = &self->slots[k];
        if (slot->step == 0 || slot->proposed == 0)
            continue;
        const double rate = (double)slot->accepted / (double)slot->proposed;
        slot->step *= exp(3 * (rate - wanted_rate) / sqrt(round + 1.0));
        slot->step = min_real(slot->step, slot->move->max_step);
    }
    for (int k = 0; k < self->slot_count; k++)
        self->slots[k].proposed = self->slots[k].accepted = 0;
}

bool chain_accept(markov_chain *self, move_slot *slot, double log_ratio, double log_hastings)
{
    const double correction = self->hastings_power != 0 ? self->hastings_power * log_hastings : 0;
    const bool accepted = random_accept(self->rng, log_ratio + correction);
    slot->proposed++;
    slot->accepted += accepted;
    return accepted;
}

/* With an `edit`, the proposal's scores are found as changes to the chain's. */
static double weigh_prior(markov_chain *self, bool on_structure, const state *next,
                          const local_edit *edit)
{
    return target_sum_terms(self->target, on_structure, edit != NULL ? &self->state : NULL, next,
                            edit != NULL ? *edit : (local_edit){0}, self->proposal_by_term,
                            self->scratch);
}

double chain_alignment_gain(markov_chain *self, local_edit edit)
{
    memcpy(self->proposal_by_term, self->by_term, sizeof self->by_term);
    return weigh_prior(self, false, &self->proposal, &edit) - self->scores.alignment_prior;
}

double chain_weigh(markov_chain *self, unsigned changed, const local_edit *edit)
{
    const bool realigned = (changed & PART_ALIGNMENT) != 0;
    state_scores_sum(&self->scores);
    state next = self->proposal;
    if (!realigned)
        next.alignment = self->state.alignment;
    state_scores *scores = &self->proposal_scores;
    *scores = self->scores;
    memcpy(self->proposal_by_term, self->by_term, sizeof self->by_term);
    scores->structure_prior = weigh_prior(self, true, &next, edit);
    if (scores->structure_prior == -INFINITY)
        return -INFINITY;
    if (realigned) {
        scores->alignment_prior = weigh_prior(self, false, &next, edit);
        likelihood_use_alignment(self->likelihood, &self->proposal.alignment);
        self->reads_proposal = true;
    }
    scores->likelihood =
        self->likelihood_weight * likelihood_total(self->likelihood, &next.structure);
    state_scores_sum(scores);
    return self->beta * (scores->posterior - self->scores.posterior);
}

void chain_conclude(markov_chain *self, unsigned changed, const local_edit *edit, bool accepted)
{
    if (accepted) {
        self->scores = self->proposal_scores;
        self->sums_changes = edit != NULL;
        memcpy(self->by_term, self->proposal_by_term, sizeof self->by_term);
        structure_copy(&self->state.structure, &self->proposal.structure);
        if ((changed & PART_ALIGNMENT) != 0)
            alignment_copy(&self->state.alignment, &self->proposal.alignment);
    }
    if (self->reads_proposal)
        likelihood_use_alignment(self->likelihood, &self->state.alignment);
    self->reads_proposal = false;
}

static bool propose(markov_chain *self, move_slot *slot, unsigned changed, const local_edit *edit,
                    double log_hastings)
{
    const double log_ratio = chain_weigh(self, changed, edit);
    const bool accepted =
        chain_accept(self, slot, log_ratio, log_ratio > -INFINITY ? log_hastings : 0);
    chain_conclude(self, changed, edit, accepted);
    return accepted;
}

bool chain_propose(markov_chain *self, move_slot *slot, unsigned changed, double log_hastings)
{
    const local_edit none = {0};
    return propose(self, slot, changed, changed == PART_STRUCTURE ? &none : NULL, log_hastings);
}

bool chain_propose_edit(markov_chain *self, move_slot *slot, local_edit edit, double log_hastings)
{
    return propose(self, slot, PART_ALIGNMENT, &edit, log_hastings);
}

int chain_proposal_count(const markov_chain *self, const move_slot *slot, double usual)
{
    return share_of_sweep(self, usual * slot->effort);
}
