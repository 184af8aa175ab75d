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

    /* Called about twice a second until sampling ends. `sweeps` is 0 until it begins, and a job may
     * settle before `max_sweeps`. Returning false stops the job as Ctrl-C stops the program: it is
     * saved, and what it has sampled is summarised. */
    bool (*progress)(void *context, uint64_t sweeps, uint64_t max_sweeps);
    void *context;
} bf_listener;

/* As MAJOR.MINOR.PATCH. */
BF_API const char *bf_version(void);

typedef struct bf_result bf_result;

/* ---- Jobs: `braidfold sample`, `align` and `scan`, with any of their options ---- */

typedef struct bf_job bf_job;

/* A job copies what it is given, and checks it when it is run. */
BF_API bf_status bf_job_create(bf_job **out, bf_error *err);
BF_API void bf_job_free(bf_job *self); /* harmless on null */

/* Each sets INPUT, in the place of any earlier one. Sequences may have gaps. Names are UTF-8, and
 * their blanks become '_'. */
BF_API bf_status bf_job_set_file(bf_job *self, const char *path, bf_error *err);
BF_API bf_status bf_job_set_sequences(bf_job *self, int count, const char *const *names,
                                      const char *const *sequences, bf_error *err);

/* Adds --NAME VALUE, such as "max-time" and "10m". The value of a flag is null. */
BF_API bf_status bf_job_add_option(bf_job *self, const char *name, const char *value,
                                   bf_error *err);

/* Sampling needs the option "output"; with "resume" it needs no INPUT. Aligning writes no files.
 * A job may be run again, and its results outlive it. One that is stopped before its first sample
 * fails with BF_ERR_IO, and can be resumed. */
BF_API bf_status bf_job_sample(const bf_job *self, const bf_listener *listener, bf_result **out,
                               bf_error *err);
BF_API bf_status bf_job_align(const bf_job *self, const bf_listener *listener, bf_result **out,
                              bf_error *err);

/* Needs "output". Its result has only regions and warnings, and `progress` gets no sweeps. */
BF_API bf_status bf_job_scan(const bf_job *self, const bf_listener *listener, bf_result **out,
                             bf_error *err);

/* ---- Results. A result owns all that these give, which is null if there is no such item. The
 * structs may gain fields at their ends, except bf_pair. ---- */

BF_API void bf_result_free(bf_result *self); /* harmless on null */

typedef struct bf_family bf_family;

/* The sequences that an `index` counts: those left by --drop-outliers and --adjust-direction. */
BF_API const bf_family *bf_result_family(const bf_result *self);
BF_API int bf_family_count(const bf_family *self);
BF_API const char *bf_family_name(const bf_family *self, int index);
BF_API const char *bf_family_sequence(const bf_family *self, int index); /* without gaps */

/* A row of the alignment, with '-' for gaps, and the structure of its columns. */
BF_API const char *bf_result_row(const bf_result *self, int index);
BF_API const char *bf_result_consensus(const bf_result *self);

/* One sequence's conserved pairs, without gaps. All structures are dot-bracket text, with [] for
 * knots. */
BF_API const char *bf_result_structure(const bf_result *self, int index);

/* The alignment and those structures, as in consensus.sto. */
BF_API const char *bf_result_stockholm(const bf_result *self);

/* A row of sequences.tsv. */
typedef struct {
    const char *name; /* "member", "fragment", "outlier" or "reversed" */
    int start, end;   /* what it shares with the family, without `end`; both 0 for an outlier */
    double weight;
    int family;   /* 1 for the folded one, 2 and on for others, 0 for none */
    bool sampled; /* or else it was aligned to the sampled ones afterwards */
} bf_role;

BF_API const bf_role *bf_result_role(const bf_result *self, int index);

/* The warnings that bear on the result, for k = 0, 1, ... */
BF_API const char *bf_result_warning(const bf_result *self, int k);

/* A row of a scan's regions.tsv, in positions of the reference, without `end`. */
typedef struct {
    int start, end;
    double p_value, q_value;
    const char *structure; /* the reference's conserved pairs there; null if it was not sampled */
    bool settled;
} bf_region;

/* Best first, for k = 0, 1, ... */
BF_API const bf_region *bf_result_region(const bf_result *self, int k);

/* ---- Results of sampling alone. After bf_job_align they are null, false or 0. ---- */

BF_API bool bf_result_converged(const bf_result *self);
BF_API const char *bf_result_verdict(const bf_result *self); /* in plain sentences */

typedef struct {
    const char *name; /* "structure", "alignment", "tree" or "traces" */
    bool settled;
} bf_part;

/* What the runs are compared on, for k = 0, 1, ... */
BF_API const bf_part *bf_result_part(const bf_result *self, int k);

/* The test for a conserved structure. */
typedef struct {
    const char *verdict; /* "supported", "unsupported" or "uninformative" */
    double p_value;
    const char *text; /* in plain sentences */
} bf_evidence;

BF_API const bf_evidence *bf_result_evidence(const bf_result *self);

/* A row of helices.tsv. Its strands are columns of the alignment, each without its `end`. */
typedef struct {
    const char *name; /* P1, P2, ..., PK1, ... */
    int start_5, end_5, start_3, end_3;
    int pairs, covarying_pairs;
    double probability, p_value;
} bf_helix;

/* The helices of the consensus, for k = 0, 1, ... */
BF_API const bf_helix *bf_result_helix(const bf_result *self, int k);

/* A row of covariation.tsv: two columns of the alignment, i < j. */
typedef struct {
    int i, j;
    double e_value, probability;
    bool given, reported;
    const char *verdict; /* as in bf_evidence */
    double can_pair;
} bf_tested_pair;

/* The pairs that are significant, given or reported, for k = 0, 1, ... */
BF_API const bf_tested_pair *bf_result_tested_pair(const bf_result *self, int k);

/* A sequence's conserved pairs together with its own. */
BF_API const char *bf_result_full_structure(const bf_result *self, int index);

/* That positions i and j of a sequence are a conserved pair, in either order; 0 for any that it
 * does not have. */
BF_API double bf_result_pair_probability(const bf_result *self, int index, int i, int j);

typedef struct {
    int i, j; /* i < j */
    double probability;
} bf_pair;

/* A sequence's *count rows of pairs.tsv, and of full-pairs.tsv. */
BF_API const bf_pair *bf_result_pairs(const bf_result *self, int index, int *count);
BF_API const bf_pair *bf_result_full_pairs(const bf_result *self, int index, int *count);

/* The consensus tree in Newick, with support. */
BF_API const char *bf_result_tree(const bf_result *self);

/* The consensus diagram in SVG. */
BF_API const char *bf_result_diagram(const bf_result *self);

#ifdef __cplusplus
}
#endif

#endif
