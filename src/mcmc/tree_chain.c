#include "mcmc/tree_chain.h"

/* There is one sweep for each sample, or two with more leaves than this. */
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
    *self = (tree_chain){0};
    const substitution_options options = tree_chain_process(posterior->model);
    bf_status status = substitution_create(&options, &self->process, err);
    if (status == BF_OK)
        status = chain_create_for_tree(posterior, self->process, seed, stream, &self->chain, err);
    if (status != BF_OK)
        return status;
    self->chain->likelihood_weight = 1;
    return likelihood_create(posterior->substitution, posterior->family, posterior->max_columns,
                             &self->model_likelihood, err);
}

void tree_chain_free(tree_chain *self)
{
    likelihood_free(self->model_likelihood);
    chain_free(self->chain);
    substitution_free(self->process);
    *self = (tree_chain){0};
}

void tree_chain_relieve(markov_chain *main_chain)
{
    main_chain->tree_share = UNREPORTED_TREE_SHARE;
}

void tree_chain_follow(tree_chain *self, const state *sample, state_scores *scores)
{
    markov_chain *chain = self->chain;
    alignment_copy(&chain->state.alignment, &sample->alignment);
    structure_copy(&chain->state.structure, &sample->structure);
    chain_load(chain, &chain->state);
    for (int left = chain->state.tree.leaves > SMALL_TREE ? 2 : 1; left > 0; left--)
        chain_sweep(chain);

    *scores = chain->scores;
    likelihood_use_tree(self->model_likelihood, &chain->state.tree);
    likelihood_use_alignment(self->model_likelihood, &chain->state.alignment);
    scores->likelihood = chain->target->model->likelihood_weight *
                         likelihood_total(self->model_likelihood, &chain->state.structure);
    state_scores_sum(scores);
}
