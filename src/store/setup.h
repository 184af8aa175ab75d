/* What a job samples and how, as its folder keeps it under setup/. */
#ifndef BF_STORE_SETUP_H
#define BF_STORE_SETUP_H
#include "mcmc/problem.h"
#include "store/plan.h"

/* What messages call the parts of a setup. */
#define SEQUENCES_PART "input sequences"
#define MODEL_PART "model (--model)"
#define KNOWLEDGE_PART "constraints (known structures, anchors, --shape, --dms)"

/* Checksums of the parts that the user gave; 0 for a part not given. */
typedef struct {
    uint32_t alignment, structure, tree;
} given_sums;

/* The first of these `parts` (PART_ bits) that differs, or null. */
const char *given_difference(const given_sums *a, const given_sums *b, unsigned parts);

/* Points into itself, so it must not move. */
typedef struct {
    problem problem;
    run_plan plan;        /* `chains` is not 0 */
    const char *command;  /* that began the job */
    const char *id;       /* of the input; may be null */
    const char *warnings; /* that reading the input gave, a line for each; may be null */
    given_sums given;
    const state *curated; /* the input's alignment and consensus structure; null if it has none */

    model model;
    bool built_in; /* a folder says that its model was a built-in one when it was written */
    input stored;  /* the sequences and knowledge, if they were read from a folder */
    input stored_curated;
    pool memory;
} setup;

/* Borrows `source` and `command`. Call setup_free after either of these, even on failure. */
bf_status setup_of_input(const input *source, const model *prior, const run_plan *plan,
                         const char *command, setup *out, bf_error *err);
bf_status setup_read(const char *directory, setup *out, bf_error *err);
void setup_free(setup *self);

/* Just the plan of a folder. */
bf_status setup_read_plan(const char *directory, run_plan *out, bf_error *err);

bool is_built_in_name(const char *name);

/* Sets *same to whether the model is, to the last weight, today's built-in one of its name. */
bf_status setup_has_built_in_model(const setup *self, bool *same, bf_error *err);

/* Into a folder that has no setup yet. */
bf_status setup_write(const char *directory, const setup *self, bf_error *err);

/* Sets *what to the first thing that differs, such as "sequences", or to null. Compares the
 * sequences, model, constraints, fixed parts, and those given `parts` (PART_ bits). */
bf_status setup_difference(const setup *a, const setup *b, unsigned parts, const char **what,
                           bf_error *err);

/* A checksum of the sequences and of the options that shape the chains. */
uint32_t setup_identity(const setup *self);

#endif
