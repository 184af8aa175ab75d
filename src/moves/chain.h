/* One Metropolis-Hastings chain (Hastings 1970). Its future depends only on `state`, `rng`, `beta`,
 * `sweeps` and each slot's `step`: those, with the slots' counts, are what a checkpoint must hold.
 */
#ifndef BF_MOVES_CHAIN_H
#define BF_MOVES_CHAIN_H
#include "core/random.h"
#include "core/watch.h"
#include "moves/move.h"

typedef struct markov_chain {
    const target *target;
    state state;
    state_scores scores; /* of `state`, unheated; up to date between proposals */
    double beta;         /* the power on everything but the tree prior; above 1 when annealing */
    double likelihood_weight; /* at first the target's */
    double tree_share;        /* the share of the sweeps that move the tree; at first 1 */
    uint64_t sweeps;          /* so far */
    gsl_rng *rng;
    move_slot slots[MAX_MOVES];
    int slot_count;

    likelihood *likelihood; /* set to `state` between proposals */
    state proposal;         /* for moves to fill; its tree is that of `state` during a sweep */
    state_scores proposal_scores; /* once it is weighed */
    double by_term[MAX_TERMS], proposal_by_term[MAX_TERMS];
    bool sums_changes;   /* `scores` has the rounding of summed changes, until the sweep ends */
    bool reads_proposal; /* `likelihood` does, until the proposal is concluded */
    int *scratch;        /* target_scratch_size() numbers; scoring overwrites them */

    /* 1. Tests set 0 to show that they notice a move without its Hastings ratio. */
    double hastings_power;

    /* May be null. Once it says stop, sweeps end early, and the state is no longer a sample. */
    const work_watch *watch;
    pool memory;
} markov_chain;

/* A chain with the model's moves, less those that would change a fixed part. A move on the topology
 * stays unless the lengths are fixed too, and must ask tree_tour_may_break(). */
bf_status chain_create(const target *posterior, uint64_t seed, uint64_t stream, markov_chain **out,
                       bf_error *err);
void chain_free(markov_chain *self);

/* The summed `cost` of the model's moves at their efforts. */
double chain_sweep_cost(const model *recipe);

/* Continues from a copy of this state, which the model allows. */
void chain_load(markov_chain *self, const state *from);

/* Like chain_load, for a start: first lays out the pages, and opens the pairs that the model or
 * the user's constraints rule out. Fails, with the reason, if a fixed part is ruled out. */
bf_status chain_start(markov_chain *self, const state *from, bf_error *err);

void chain_sweep(markov_chain *self);

/* The part of the log posterior that `beta` multiplies. */
static inline double chain_heated(const markov_chain *self)
{
    return self->scores.likelihood + self->scores.structure_prior + self->scores.alignment_prior;
}

/* Adapts step sizes to the acceptance rates since the last call, by less as `round` grows from 0,
 * and resets the counts. Only for use before state 0. */
void chain_tune(markov_chain *self, int round);

/* A chain that holds the alignment and the structure, whatever the target fixes. */
bf_status chain_create_for_tree(const target *posterior, uint64_t seed, uint64_t stream,
                                markov_chain **out, bf_error *err);

/* For moves. The Metropolis-Hastings decision, counted in the slot. `log_hastings` is
 * ln q(back) - ln q(forth), and `log_ratio` that of the heated posteriors. */
bool chain_accept(markov_chain *self, move_slot *slot, double log_ratio, double log_hastings);

/* For moves. Scores `proposal`, which differs from `state` in the PART_ALIGNMENT and
 * PART_STRUCTURE bits of `changed`, and decides. With PART_STRUCTURE alone the proposal's
 * alignment is ignored; with PART_ALIGNMENT its structure must be filled in too. Where pages are
 * not state, they must be those of pages_canonical(). */
bool chain_propose(markov_chain *self, move_slot *slot, unsigned changed, double log_hastings);

/* The same, but quicker, for a proposal that changes the alignment only as `edit` says. */
bool chain_propose_edit(markov_chain *self, move_slot *slot, local_edit edit, double log_hastings);

/* How much such a proposal raises the alignment prior, unheated. */
double chain_alignment_gain(markov_chain *self, local_edit edit);

/* The two halves of a proposal, for a decision that several chains share. The first sets the scores
 * of `proposal`, and returns the log ratio of the heated posteriors. `edit` may be null. */
double chain_weigh(markov_chain *self, unsigned changed, const local_edit *edit);
void chain_conclude(markov_chain *self, unsigned changed, const local_edit *edit, bool accepted);

/* For moves whose sweep can take long, between proposals. */
static inline bool chain_goes_on(const markov_chain *self)
{
    return self->watch == NULL || watch_go_on(self->watch, -1);
}

/* For moves. `usual` times the slot's effort, with the fractions spread evenly over the sweeps. */
int chain_proposal_count(const markov_chain *self, const move_slot *slot, double usual);

#endif
