#include "support/simulated.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "core/alphabet.h"
#include "simulate/random_truth.h"
#include "simulate/simulation.h"

static void require(bool condition)
{
    if (!condition)
        abort();
}

static void blur_residues(family *sequences, double share, gsl_rng *rng)
{
    for (int k = 0; k < sequences->count; k++)
        for (int i = 0; i < sequences->sequences[k].length; i++)
            if (random_unit(rng) < share) {
                const uint8_t mask = (uint8_t)(1 + random_below(rng, MASK_ANY));
                ((uint8_t *)sequences->sequences[k].masks)[i] = mask;
                ((char *)sequences->sequences[k].letters)[i] = mask_letter(mask);
            }
}

static void evolve(simulated *self, simulated_recipe recipe)
{
    bf_error err;
    pool memory = {0};
    gsl_rng *rng = random_create(&memory, recipe.seed, 0);
    const char **names = POOL_NEW(&memory, const char *, recipe.sequences);
    for (int k = 0; k < recipe.sequences && !memory.failed; k++) {
        char name[16];
        names[k] = pool_text(&memory, name, (size_t)snprintf(name, sizeof name, "s%d", k));
    }
    substitution *process = NULL;
    tree phylogeny;
    structure ancestor;
    require(!memory.failed && tree_init(&phylogeny, recipe.sequences, &err) == BF_OK &&
            structure_init(&ancestor, recipe.length, recipe.length, &err) == BF_OK &&
            substitution_create(&self->model.substitution, &process, &err) == BF_OK);
    random_tree(&phylogeny, recipe.mean_edge_length, rng);
    random_structure(&ancestor, 1, rng);
    const simulation plan = {process, &phylogeny, names, &ancestor, recipe.indel_rate};
    require(simulate_family(&plan, rng, &self->family, &self->truth, &err) == BF_OK);
    blur_residues(&self->family, recipe.ambiguous_share, rng);
    substitution_free(process);
    structure_free(&ancestor);
    tree_free(&phylogeny);
    pool_free(&memory);
}

simulated *simulated_create(simulated_recipe recipe)
{
    simulated *self = calloc(1, sizeof *self);
    require(self != NULL);
    self->model.substitution =
        (substitution_options){.rates = recipe.rates, .gamma_shape = 0.7, .pair_speed = 1};
    self->model.likelihood_weight = 1;
    self->model.mean_edge_length = recipe.mean_edge_length;
    evolve(self, recipe);
    const target_options options = {
        .model = &self->model,
        .family = &self->family,
        .fixed = PART_ALIGNMENT | PART_STRUCTURE,
        .given_columns = self->truth.alignment.columns,
    };
    bf_error err;
    require(target_create(&options, &self->target, &err) == BF_OK);
    return self;
}

void simulated_free(simulated *self)
{
    target_free(self->target);
    state_free(&self->truth);
    family_free(&self->family);
    free(self);
}

void simulated_use_process(simulated *self, substitution_options options)
{
    bf_error err;
    self->model.substitution = options;
    substitution_free(self->target->substitution);
    require(substitution_create(&options, &self->target->substitution, &err) == BF_OK);
}

void simulated_expect_errors(simulated *self, double error)
{
    self->model.substitution.error = error;
    simulated_use_process(self, self->model.substitution);
}

markov_chain *simulated_chain(simulated *self, const char *moves, uint64_t seed)
{
    self->model.move_count = 0;
    while (*moves != '\0') {
        const size_t length = strcspn(moves, " ");
        model_move *entry = &self->model.moves[self->model.move_count++];
        *entry = (model_move){.effort = 1};
        memcpy(entry->name, moves, length);
        moves += length + (moves[length] == ' ');
    }
    bf_error err;
    markov_chain *made = NULL;
    require(chain_create(self->target, seed, 1, &made, &err) == BF_OK);
    chain_load(made, &self->truth);
    return made;
}

likelihood *simulated_likelihood(const simulated *self)
{
    bf_error err;
    likelihood *made = NULL;
    require(likelihood_create(self->target->substitution, &self->family, self->target->max_columns,
                              &made, &err) == BF_OK);
    likelihood_use_tree(made, &self->truth.tree);
    likelihood_use_alignment(made, &self->truth.alignment);
    return made;
}
