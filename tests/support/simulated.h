/* A simulated family, and chains that move only its tree. Any failure aborts. */
#ifndef BF_TESTS_SIMULATED_H
#define BF_TESTS_SIMULATED_H
#include "moves/chain.h"

typedef struct {
    int sequences;
    int length;
    int rates;
    double mean_edge_length; /* of the true tree, and of the prior */
    double indel_rate;
    double ambiguous_share; /* of residues, which get a random IUPAC code */
    uint64_t seed;
} simulated_recipe;

typedef struct {
    model model; /* the likelihood and the tree prior alone */
    family family;
    state truth;
    target *target;
} simulated;

simulated *simulated_create(simulated_recipe recipe);
void simulated_free(simulated *self);

/* Scores under other options from now on. Call it before any chain or likelihood is made. */
void simulated_use_process(simulated *self, substitution_options options);

/* The same, with only the chance of an error at the leaves changed. */
void simulated_expect_errors(simulated *self, double error);

/* A chain at the truth, with the moves that a text names between blanks. */
markov_chain *simulated_chain(simulated *self, const char *moves, uint64_t seed);

/* A likelihood that is set to the truth. */
likelihood *simulated_likelihood(const simulated *self);

#endif
