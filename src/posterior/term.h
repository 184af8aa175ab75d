/* A term of the log posterior over alignments and structures. A model is the likelihood, the tree
 * prior and the terms that its prior file lists. To add one, define a `term` in a new file and
 * name it in posterior/model.c. */
#ifndef BF_POSTERIOR_TERM_H
#define BF_POSTERIOR_TERM_H
#include <string.h>

#include "core/family.h"
#include "core/precomputed.h"
#include "core/knowledge.h"
#include "core/pool.h"
#include "core/state.h"
#include "posterior/likelihood/likelihood.h"

/* `count` consecutive weights under one name in the prior file. A name that starts with "min_"
 * is a limit, which training leaves alone. */
typedef struct {
    const char *name;
    int count;
} term_parameter;

typedef struct {
    const family *family;
    const precomputed_data *precomputed;         /* null unless some term needs it */
    const knowledge *knowledge; /* never null */
    int max_columns;
    bool sizes_exempt;     /* the user fixed the structure, so minimum sizes do not apply */
    const double *weights; /* this term's, in the order of its parameters */
    void *tables;          /* what `prepare` made; read-only once sampling starts */
} term_context;

/* Column pairs as some of the sequences see them. Either column may be GAP: a column of gaps. */
typedef struct {
    const alignment *alignment;
    const int *rows;
    int row_count;
    int page;
    const column_pair *pairs;
    int pair_count;
} pair_batch;

static inline int row_cell(const int16_t *row, int column)
{
    return column == GAP ? GAP : row[column];
}

/* A term may use this many numbers of scratch for each column, and for each anchor. */
enum { TERM_SCRATCH = 8 };

typedef struct {
    const char *name;
    const term_parameter *parameters; /* ends with a null name */
    const char *optional; /* a single weight, newer than some prior files, that is left out if 0 */
    bool on_structure;    /* counts toward structure_prior; otherwise reads the alignment alone */
    bool needs_precomputed;

    /* Optional. Builds tables from the sequences; failure shows in the pool. */
    void *(*prepare)(const term_context *context, pool *memory);

    /* Optional. Brings the tables up to date with the weights. */
    void (*weigh)(const term_context *context);

    /* -INFINITY for a state that the model rules out. */
    double (*score)(const term_context *context, const state *at, int *scratch);

    /* Optional, if it is quicker than `score`: how much that differs in `to`, which aligns the rows
     * with `moved` set anew against the others and their pairs. */
    double (*change)(const term_context *context, const state *from, const state *to,
                     const bool *moved, int *scratch);

    /* Optional; a term without it is not trained. Adds scale * d score / d weight. */
    void (*gradient)(const term_context *context, const state *at, int *scratch, double scale,
                     double *sum);

    /* Optional, for proposals. Adds the part of the score that is a sum over pairs and rows. */
    void (*add_pair_scores)(const term_context *context, const pair_batch *batch, float *sum);
} term;

static inline bool parameter_is_optional(const term *kind, const term_parameter *parameter)
{
    return kind->optional != NULL && strcmp(kind->optional, parameter->name) == 0;
}

#endif
