/* A term of the log posterior over alignments and structures. A model is the likelihood, the tree
 * prior and the terms that its prior file lists. To add one, define a `term` in a new file and
 * name it below and in posterior/model.c. */
#ifndef BF_POSTERIOR_TERM_H
#define BF_POSTERIOR_TERM_H

#include "core/family.h"
#include "core/knowledge.h"
#include "core/pool.h"
#include "core/precomputed.h"
#include "core/state.h"
#include "posterior/alignment_scores.h"
#include "posterior/family_size.h"
#include "posterior/likelihood/likelihood.h"
#include "posterior/loop_scores.h"

enum {
    PARAMETER_LIMIT = 1,   /* a size or a count, which training leaves alone */
    PARAMETER_OPTIONAL = 2 /* a prior file may leave it out, and then it is all 0 */
};

/* `count` consecutive weights under one name in the prior file. */
typedef struct {
    const char *name;
    int count;
    unsigned flags; /* PARAMETER_ bits */
    /* Unless `count` is 1: a word for each weight, between blanks. A line break starts a new row
     * in the prior file. */
    const char *labels;
} term_parameter;

typedef struct {
    const family *family;
    const precomputed_data *precomputed; /* null unless some term needs it */
    const knowledge *knowledge;          /* never null */
    family_size size;
    int max_columns;
    bool sizes_exempt;     /* the user fixed the structure, so minimum sizes do not apply */
    const double *weights; /* this term's, in the order of its parameters */
    void *tables;          /* what `prepare` made; read-only once sampling starts */
} term_context;

/* Column pairs, to be scored in some of the rows. Either column may be GAP: a column of gaps. */
typedef struct {
    const alignment *alignment;
    const int *rows;
    int row_count;
    int page;
    const column_pair *pairs;
    int pair_count;
    /* Needed if a column is GAP: a copy of `pairs` in which each GAP is replaced by the column that
     * it follows. */
    const column_pair *places;
} pair_batch;

static inline int row_cell(const int16_t *row, int column)
{
    return column == GAP ? GAP : row[column];
}

enum { WIDEST_EDIT = 60 }; /* in columns */

/* What a proposal does to the alignment, if that is little. Nothing, if all fields are 0. */
typedef struct {
    const bool *moved; /* by row: aligned anew against the other rows and their pairs */
    int start, end;    /* or else: residues move within the columns from `start`, up to `end` */
} local_edit;

/* A term may use this many numbers of scratch for each anchor, and for each of `max_columns`, which
 * is at least the number of rows. */
enum { TERM_SCRATCH = 8 };

typedef struct {
    const char *name;
    const term_parameter *parameters; /* ends with a null name */
    bool on_structure; /* counts toward structure_prior; otherwise reads the alignment alone */
    bool needs_precomputed;
    bool makes_pages_state; /* it scores the two pages differently, so a pair's page is sampled */
    bool scores_bases;      /* its `add_pair_scores` tells pairs that can form from the others */

    /* Optional. Builds tables from the sequences; failure shows in the pool. */
    void *(*prepare)(const term_context *context, pool *memory);

    /* Optional. Brings the tables up to date with the weights. */
    void (*weigh)(const term_context *context);

    /* -INFINITY for a state that the model rules out. */
    double (*score)(const term_context *context, const state *at, int *scratch);

    /* Optional, if it is quicker than `score`: how much that differs in `to`. Unless rows have
     * moved, its structure may differ anywhere. */
    double (*change)(const term_context *context, const state *from, const state *to,
                     local_edit edit, int *scratch);

    /* Optional; a term without it is not trained. Adds scale * d score / d weight. */
    void (*gradient)(const term_context *context, const state *at, int *scratch, double scale,
                     double *sum);

    /* The rest are optional, and only shape proposals: acceptance uses `score`. Each adds the part
     * of the score that has the hook's form, or an approximation of it. */

    /* A sum over pairs and rows. */
    void (*add_pair_scores)(const term_context *context, const pair_batch *batch, float *sum);
    /* A sum over the pairs of one page, given the other page of `pairs`. */
    void (*add_crossing_scores)(const term_context *context, const structure *pairs,
                                const pair_batch *batch, int *scratch, float *sum);
    /* A sum over the loops of one page, with their limits and their measure. */
    void (*add_loop_scores)(const term_context *context, int page, loop_scores *sum);
    /* A sum over columns and links. */
    void (*add_alignment_scores)(const term_context *context, alignment_scores *sum);
} term;

/* docs/model.md and docs/trained-model.md describe them. */
extern const term knowledge_term, probing_term, entropy_term, column_gap_term;
extern const term pair_term, loop_term, knot_term, link_term;

#endif
