/* The tree chain, which samples the reported tree given each sampled alignment and structure: a cut
 * posterior (Plummer 2015, Statistics and Computing 25:37). A model that weighs the likelihood
 * below 1 has tuned it for aligning and folding, and would report too wide a range of trees. This
 * chain uses Pfold's own process at full weight, and never feeds back into the main chain. */
#ifndef BF_MCMC_TREE_CHAIN_H
#define BF_MCMC_TREE_CHAIN_H
#include "moves/chain.h"

typedef struct {
    markov_chain *chain; /* its state is the one to write */
    model *model;        /* the likelihood, the tree prior and the tree moves */
    target *target;

    const target *posterior;
    likelihood *model_likelihood; /* for the trace */
} tree_chain;

bool tree_chain_is_needed(const target *posterior);

/* The substitution process under which a model's trees are reported. */
substitution_options tree_chain_process(const model *recipe);

/* Call tree_chain_free even on failure; it is harmless on a zeroed one. */
bf_status tree_chain_init(tree_chain *self, const target *posterior, uint64_t seed, uint64_t stream,
                          bf_error *err);
void tree_chain_free(tree_chain *self);

/* Lets a chain whose tree is not reported move it less often. */
void tree_chain_relieve(markov_chain *main_chain);

/* Takes over the main chain's alignment and structure, and moves its own tree under them. *scores
 * gets what target_score() gives for the resulting state. */
void tree_chain_follow(tree_chain *self, const markov_chain *main_chain, state_scores *scores);

#endif
