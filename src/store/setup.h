/* What a job samples and how, as its folder keeps it under setup/. */
#ifndef BF_STORE_SETUP_H
#define BF_STORE_SETUP_H
#include "mcmc/problem.h"
#include "store/plan.h"

/* Version 2 has setup/screening.txt, and is written if the model screens its input. */
enum { RUN_FORMAT_VERSION = 2 };

/* Checksums of the parts that the user gave; 0 for a part not given. */
typedef struct {
    uint32_t alignment, structure, tree;
} given_sums;

/* Points into itself, so it must not move. */
typedef struct {
    problem problem;
    run_plan plan;        /* `chains` is not 0 */
    const char *command;  /* that began the job */
    const char *id;       /* of the input; may be null */
    const char *warnings; /* that reading the input gave, a line for each; may be null */
    given_sums given;

    model model;
    input stored; /* the sequences and knowledge, if they were read from a folder */
    pool memory;
} setup;

/* Borrows `source` and `command`. Call setup_free after either of these, even on failure. */
bf_status setup_of_input(const input *source, const model *prior, const run_plan *plan,
                         const char *command, setup *out, bf_error *err);
bf_status setup_read(const char *directory, setup *out, bf_error *err);
void setup_free(setup *self);

/* Just the plan of a folder. */
bf_status setup_read_plan(const char *directory, run_plan *out, bf_error *err);

bf_status setup_write(const char *directory, const setup *self, bf_error *err);

/* Sets *what to the first thing that differs, such as "sequences", or to null. Compares the
 * sequences, model, constraints, fixed parts, and those given `parts` (PART_ bits). */
bf_status setup_difference(const setup *a, const setup *b, unsigned parts, const char **what,
                           bf_error *err);

/* A checksum of the sequences and of the options that shape the chains. */
uint32_t setup_identity(const setup *self);

#endif
