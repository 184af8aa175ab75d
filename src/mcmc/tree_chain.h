/* The tree chain, which samples the reported tree given each sampled alignment and structure: a cut
 * posterior (Plummer 2015, Statistics and Computing 25:37). A model that weighs the likelihood
 * below 1 has tuned it for aligning and folding, and would report too wide a range of trees. This
 * chain uses Pfold's own process at full weight, and never feeds back into the main chain. Its tree
 * also has the near copies, which the main chain lacks. */
#ifndef BF_MCMC_TREE_CHAIN_H
#define BF_MCMC_TREE_CHAIN_H
#include "moves/chain.h"
#include "screen/embedding.h"

typedef struct {
    markov_chain *chain; /* its state is the one to write */
    model *model;        /* the likelihood, the tree prior and the tree moves */
    target *target;

    const target *posterior;
    const embedding *copies;
    likelihood *model_likelihood; /* for the trace */
    state room;
} tree_chain;

/* Here and below, `copies` embeds the posterior's family in that of the reported trees. */
bool tree_chain_is_needed(const target *posterior, const embedding *copies);

/* The substitution process under which a model's trees are reported. */
substitution_options tree_chain_process(const model *recipe);

/* Call tree_chain_free even on failure; it is harmless on a zeroed one. */
bf_status tree_chain_init(tree_chain *self, const target *posterior, const embedding *copies,
                          uint64_t seed, uint64_t stream, bf_error *err);
void tree_chain_free(tree_chain *self);

/* Lets a chain whose tree is not reported move it less often. */
void tree_chain_relieve(markov_chain *main_chain);

/* Starts from a state of the posterior. */
bf_status tree_chain_start(tree_chain *self, const state *first, bf_error *err);

/* Takes over the main chain's alignment and structure, and moves its own tree under them. *scores
 * gets what target_score() gives for the resulting state, without the near copies. */
bf_status tree_chain_follow(tree_chain *self, const markov_chain *main_chain, state_scores *scores,
                            bf_error *err);

#endif
