/* The checkpoint file as plain data. store/snapshot.h moves it into and out of live chains. */
#ifndef BF_STORE_CHECKPOINT_H
#define BF_STORE_CHECKPOINT_H
#include "mcmc/ladder.h"
#include "store/sample_files.h"

enum { TWISTER_WORDS = 624 };

/* The state of GSL's Mersenne twister, as it lies in memory. */
typedef struct {
    unsigned long words[TWISTER_WORDS];
    int next;
} twister;

typedef struct {
    char name[NAME_SIZE];
    double step;
    uint64_t proposed, accepted;
} saved_move;

typedef struct {
    rung rung; /* zeroed for a tree chain */
    twister rng;
    int move_count;
    saved_move moves[MAX_MOVES];
    state state;
} saved_chain;

typedef struct {
    file_sizes sizes;
    twister rng;
    uint64_t round_trips;
    saved_chain *chains; /* the cold one first; the tree chain, if any, last */
} saved_run;

typedef struct {
    uint64_t identity; /* setup_identity() */
    uint64_t done;     /* sweeps of each run, tuning included */
    uint64_t thin;     /* as it is now */
    int run_count;
    int chain_count; /* without the tree chain */
    int tree_chains; /* 0 or 1 */
    saved_run *runs;
    pool memory; /* owns the runs; and their states, if they were read */
} checkpoint;

bf_status checkpoint_write(const char *directory, checkpoint *self, bf_error *err);

/* Each state that these give is well formed. Failure zeroes *out. */
bf_status checkpoint_read(const char *directory, checkpoint *out, bf_error *err);
bf_status checkpoint_parse(const uint8_t *bytes, size_t size, const char *source, checkpoint *out,
                           bf_error *err);
void checkpoint_free(checkpoint *self);

/* The error for a checkpoint that does not fit the folder's setup. */
bf_status checkpoint_refuse_foreign(const char *directory, bf_error *err);

#endif
