/* A family under a model: what sampling, annealing and scoring all need first. */
#ifndef BF_MCMC_PROBLEM_H
#define BF_MCMC_PROBLEM_H
#include "formats/input/input.h"
#include "moves/chain.h"
#include "screen/selection.h"

#define DEFAULT_MODEL "trained"

/* Set the first group and zero the rest. It must not move after problem_screen. */
typedef struct {
    const family *family;
    const knowledge *knowledge;
    const model *model;
    unsigned fixed;      /* PART_ bits */
    int representatives; /* the most to sample, where the screening chooses */
    const state *given;  /* where chains start; null if they come from a checkpoint */
    unsigned given_parts;
    int given_columns;
    const work_watch *watch; /* of all before the first sweep; may be null */

    screening screening; /* may be set ahead, from a folder */
    selection selection;
    precomputed_data precomputed; /* like the target, of the selection's core */
    target *target;
} problem;

/* Borrows from both. Refuses to fix a part that the input lacks. */
bf_status problem_of_input(const input *source, const model *prior, unsigned fixed,
                           int representatives, problem *out, bf_error *err);

/* What a new screening would do. It cuts if the model asks for that and no part is fixed. */
screening_effect problem_screening_effect(const problem *self);

/* Screens the input unless that is done, and makes the selection. */
bf_status problem_screen(problem *self, int threads, bf_error *err);

/* About what one chain's sweep takes of a usual processor. A formula, so that seeds repeat. */
double problem_sweep_seconds(const problem *self);

/* Screens, and builds the precomputed data unless it is there. */
bf_status problem_precompute(problem *self, int threads, bf_error *err);

/* Makes the target, and the precomputed data if the model needs one. */
bf_status problem_prepare(problem *self, int threads, bf_error *err);
void problem_free(problem *self);

/* Puts the chain at a start drawn with `rng`, or at the best guess for null. Needs the precomputed
 * data. `given` is where the problem's given state lies; null for in the input. */
bf_status problem_start_chain(const problem *self, const embedding *given, gsl_rng *rng,
                              markov_chain *chain, bf_error *err);

/* The threads to use when `asked` for, where 0 is all processors, within a container's quota. */
int thread_count(int asked);

#endif
