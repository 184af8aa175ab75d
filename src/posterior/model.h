/* A model: the contents of a prior file. */
#ifndef BF_POSTERIOR_MODEL_H
#define BF_POSTERIOR_MODEL_H
#include "io/output.h"
#include "posterior/likelihood/substitution.h"
#include "posterior/term.h"

enum { PRIOR_FORMAT_VERSION = 3 };
enum { MAX_TERMS = 12, MAX_WEIGHTS = 1024, MAX_MOVES = 16, NAME_SIZE = 32 };
enum { MAX_CHAINS = 64 }; /* tempered chains of one run */

typedef struct {
    const term *term;
    int first_weight;
    int weight_count;
} model_term;

typedef struct {
    char name[NAME_SIZE];
    double effort; /* 1 is the move's usual number of proposals a sweep */
} model_move;

typedef struct {
    char name[NAME_SIZE];
    substitution_options substitution;
    double likelihood_weight;
    /* Edge lengths are exponential. Their rate is 1 / mean_edge_length; or, with an `edge_shape`
     * above 0, it is unknown and has a gamma prior of that mean and shape. */
    double mean_edge_length;
    double edge_shape;
    bool screens_input; /* see screen/screening.h */
    family_powers powers;
    int term_count;
    model_term terms[MAX_TERMS];
    int weight_count;
    double weights[MAX_WEIGHTS];
    int move_count;
    model_move moves[MAX_MOVES];
    int chains;    /* tempered chains a run, unless the user says */
    bool upgraded; /* from a file of an earlier format, under which states had other scores */
} model;

/* Reads the text of a prior file; `source` names it in errors. */
bf_status model_parse(const char *text, const char *source, model *out, bf_error *err);

/* "simulfold", "trained", or the path of a prior file. */
bf_status model_load(const char *name, model *out, bf_error *err);

/* The same for a model that the user names, with a warning if its file had to be upgraded. */
bf_status model_open(const char *name, const warning_sink *warnings, model *out, bf_error *err);
void model_warn_if_upgraded(const model *self, const char *path, const warning_sink *warnings);

/* Writes a prior file that parses to the same bits. */
void model_write(output *out, const model *self);

/* Null if there is no such term, or the model lacks it. */
const term *term_named(const char *name);
const model_term *model_find_term(const model *self, const term *wanted);

bool model_needs_precomputed(const model *self);

#endif
