/* Trusted alignments with their structures, screened as a job would screen their sequences. */
#ifndef BF_TRAIN_TRAINING_SET_H
#define BF_TRAIN_TRAINING_SET_H
#include "core/precomputed.h"
#include "core/state.h"

enum { PERSISTENT_CHAINS = 4 };

typedef struct {
    family family; /* the core */
    precomputed_data precomputed;
    state reference; /* the trusted alignment and structure, under a tree that is sampled */
    state persistent_chains[PERSISTENT_CHAINS]; /* where the model's chains were left */
} training_example;

typedef struct {
    int count;
    training_example *examples;
} training_set;

/* Reads every NAME.sto of a folder, in the order of the names. Failure zeroes *out. */
bf_status training_set_read(const char *folder, int threads, const warning_sink *warnings,
                            training_set *out, bf_error *err);
void training_set_free(training_set *self);

#endif
