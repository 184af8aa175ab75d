/* libbraidfold: the common structure, alignment and tree of homologous RNAs.
 *
 * Sequences and positions count from 0. A function that can fail returns a status other than BF_OK,
 * fills *err and sets *out to null. The library never prints or exits, and keeps no global state.
 */
#ifndef BRAIDFOLD_H
#define BRAIDFOLD_H
#include <stdbool.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

#define BF_API __attribute__((visibility("default")))

typedef enum {
    BF_OK = 0,
    BF_ERR_INPUT,  /* a file's content cannot be used */
    BF_ERR_USAGE,  /* options that are unknown, out of range or at odds */
    BF_ERR_MEMORY, /* an allocation failed, or would not fit */
    BF_ERR_IO      /* a read or write failed */
} bf_status;

typedef struct {
    bf_status status;
    char message[2048]; /* "FILE:LINE: cause; what to do", as far as each is known */
} bf_error;

/* Either function may be null, and so may the listener. They run on the caller's thread. */
typedef struct {
    void (*warning)(void *context, const char *message);

    /* Called about twice a second while sampling. `sweeps` is 0 during tuning, and a job may
     * settle before `max_sweeps`. Returning false stops the job as Ctrl-C stops the program: it is
     * saved, and what it has sampled is summarised. */
    bool (*progress)(void *context, uint64_t sweeps, uint64_t max_sweeps);
    void *context;
} bf_listener;

/* Such as "0.1.0". */
BF_API const char *bf_version(void);

/* ---- Input ---- */

typedef struct bf_family bf_family;

/* Reads any file that `braidfold sample` takes as INPUT, with its constraints. */
BF_API bf_status bf_family_read(const char *path, const bf_listener *listener, bf_family **out,
                                bf_error *err);
BF_API void bf_family_free(bf_family *self); /* harmless on null */
BF_API int bf_family_count(const bf_family *self);

/* The family owns these texts. Null if there is no such sequence. */
BF_API const char *bf_family_name(const bf_family *self, int index);
BF_API const char *bf_family_sequence(const bf_family *self, int index); /* without gaps */

/* ---- Sampling ---- */

/* As the options of `braidfold sample`. Start from bf_default_options(). */
typedef struct {
    const char *model; /* "trained", "simulfold", or the path of a prior file */
    uint64_t seed;
    int runs;
    int samples;         /* in each run; 0 to stop when converged or after max_sweeps */
    uint64_t max_sweeps; /* in each run */
    int threads;         /* 0 for all processors; the result does not depend on it */
    double gap_factor;
    bool resume; /* go on from the folder's checkpoint */
    bool force;  /* replace an earlier result in the folder */
} bf_options;

BF_API bf_options bf_default_options(void);

typedef struct bf_result bf_result;

/* Does what `braidfold sample` does, and writes the same files into `directory`. Null options are
 * the defaults. The family must outlive the result. A job that is stopped before its first sample
 * fails with BF_ERR_IO, and can be resumed. */
BF_API bf_status bf_sample(const bf_family *sequences, const char *directory,
                           const bf_options *options, const bf_listener *listener, bf_result **out,
                           bf_error *err);
BF_API void bf_result_free(bf_result *self); /* harmless on null */

/* ---- Summaries. The result owns these texts; they are null if there is no such sequence. ---- */

BF_API bool bf_result_converged(const bf_result *self);
BF_API const char *bf_result_verdict(const bf_result *self); /* in plain sentences */

/* A row of the alignment, with '-' for gaps, and the structure of its columns. */
BF_API const char *bf_result_row(const bf_result *self, int index);
BF_API const char *bf_result_consensus(const bf_result *self);

/* One sequence's own structure, without gaps. Both are dot-bracket text, with [] for knots. */
BF_API const char *bf_result_structure(const bf_result *self, int index);

/* That positions i and j of a sequence pair, in either order; 0 for any that it does not have. */
BF_API double bf_result_pair_probability(const bf_result *self, int index, int i, int j);

/* The consensus tree in Newick, with support. */
BF_API const char *bf_result_tree(const bf_result *self);

#ifdef __cplusplus
}
#endif

#endif
