#include "mcmc/tree_chain.h"

#include <stdlib.h>

#include "core/numbers.h"

/* The chain makes one sweep for each sample, or two if the core has more sequences than this. */
enum { SMALL_TREE = 12 };

/* A tree that is not reported only has to keep up with the alignment, which changes far more
 * slowly. While it rests, its transition tables and site likelihoods stay valid. */
static const double UNREPORTED_TREE_SHARE = 1.0 / 3;

bool tree_chain_is_needed(const target *posterior)
{
    return posterior->model->likelihood_weight != 1 && (posterior->fixed & PART_TREE) != PART_TREE;
}

substitution_options tree_chain_process(const model *recipe)
{
    const substitution_options pfold = {.rates = 1, .gamma_shape = 1, .pair_speed = 1};
    return recipe->likelihood_weight == 1 ? recipe->substitution : pfold;
}

bf_status tree_chain_init(tree_chain *self, const target *posterior, uint64_t seed, uint64_t stream,
                          bf_error *err)
{
    *self = (tree_chain){.model = malloc(sizeof *self->model), .posterior = posterior};
    if (self->model == NULL)
        return error_memory(err);
    *self->model = *posterior->model;
    self->model->substitution = tree_chain_process(posterior->model);
    self->model->likelihood_weight = 1;
    self->model->powers = (family_powers){0};
    self->model->term_count = 0;
    const target_options options = {
        .model = self->model,
        .family = posterior->family,
        .fixed = posterior->fixed,
        .given_columns = posterior->max_columns,
    };
    bf_status status = target_create(&options, &self->target, err);
    if (status == BF_OK)
        status = chain_create_for_tree(self->target, seed, stream, &self->chain, err);
    if (status != BF_OK)
        return status;
    return likelihood_create(posterior->substitution, posterior->family, posterior->max_columns,
                             &self->model_likelihood, err);
}

void tree_chain_free(tree_chain *self)
{
    likelihood_free(self->model_likelihood);
    chain_free(self->chain);
    target_free(self->target);
    free(self->model);
    *self = (tree_chain){0};
}

void tree_chain_relieve(markov_chain *main_chain)
{
    main_chain->tree_share = UNREPORTED_TREE_SHARE;
}

void tree_chain_follow(tree_chain *self, const markov_chain *main_chain, state_scores *scores)
{
    markov_chain *chain = self->chain;
    const state *at = &chain->state;
    alignment_copy(&chain->state.alignment, &main_chain->state.alignment);
    structure_copy(&chain->state.structure, &main_chain->state.structure);
    chain_load(chain, &chain->state);
    /* The sweep's number decides when a move of fractional effort makes a proposal. This chain
     * sweeps only at samples, whose regular numbers could always miss it, so they are hashed. */
    chain->sweeps = (uint16_t)mix_bits(main_chain->sweeps);
    for (int left = self->posterior->family->count > SMALL_TREE ? 2 : 1; left > 0; left--)
        chain_sweep(chain);

    *scores = main_chain->scores;
    likelihood_use_tree(self->model_likelihood, &at->tree);
    likelihood_use_alignment(self->model_likelihood, &at->alignment);
    scores->likelihood = self->posterior->likelihood_weight *
                         likelihood_total(self->model_likelihood, &at->structure);
    scores->tree_prior = target_tree_prior(self->posterior, &at->tree);
    state_scores_sum(scores);
}
