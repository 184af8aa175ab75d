/* The posterior of one family under one model. All chains share it and only read it. */
#ifndef BF_POSTERIOR_TARGET_H
#define BF_POSTERIOR_TARGET_H
#include "posterior/likelihood/likelihood.h"
#include "posterior/model.h"

/* Everything is borrowed, and must outlive the target. */
typedef struct {
    const model *model;
    const family *family;
    const precomputed_data *precomputed; /* may be null unless model_needs_precomputed() */
    const knowledge *knowledge;          /* may be null */
    unsigned fixed;                      /* PART_ bits that no move may change */
    int given_columns;                   /* the width of an alignment that the user gave, or 0 */
} target_options;

typedef struct {
    const model *model;
    const family *family;
    const precomputed_data *precomputed;
    const knowledge *knowledge;
    unsigned fixed;
    int max_columns; /* wider alignments are outside the model; the capacity of every state */
    substitution *substitution;
    term_context contexts[MAX_TERMS]; /* one for each of the model's terms */
    family_size size;
    double likelihood_weight; /* the model's, for a family of this size */
    bool has_pages; /* a pair's page is part of the state; if not, states use pages_canonical() */

    /* For proposals: what the terms' hooks give, summed. */
    alignment_scores alignment_scores;
    loop_scores loops[PAGES];
    const residue_shares *length_shares; /* for measure_columns() */
    bool scores_bases;
    int *all_rows; /* 0, 1, 2 and so on, for a pair_batch */
    pool memory;
} target;

bf_status target_create(const target_options *options, target **out, bf_error *err);
void target_free(target *self);

/* The `max_columns` of a target for these sequences. */
int target_max_columns(const family *sequences, int given_columns);

/* Call after the model's weights have changed. */
void target_weigh(target *self);

/* The context of a term, or null if the model lacks it. */
const term_context *target_term(const target *self, const term *wanted);

/* Numbers of scratch that the functions below need. */
static inline size_t target_scratch_size(const target *self)
{
    return TERM_SCRATCH * ((size_t)self->max_columns + 1 + (size_t)self->knowledge->anchor_count);
}

double target_tree_prior(const target *self, const tree *phylogeny);
/* How much that rises if a tree of this length gets longer by `growth`. */
double target_tree_prior_change(const target *self, double length, double growth);

double target_structure_prior(const target *self, const state *at, int *scratch);

/* The structure prior of `to`, or else its alignment prior. Each of those terms' scores goes into
 * `by_term`. Unless `from` is null, that holds its scores, and `edit` leads from there to `to`. */
double target_sum_terms(const target *self, bool on_structure, const state *from, const state *to,
                        local_edit edit, double *by_term, int *scratch);

/* For proposals: every term's hook of the same name. */
void target_add_pair_scores(const target *self, const pair_batch *batch, float *sum);
void target_add_crossing_scores(const target *self, const structure *pairs, const pair_batch *batch,
                                int *scratch, float *sum);

/* Sets `out` to the first of those, over all rows. */
void target_score_pairs(const target *self, const alignment *columns, int page,
                        const column_pair *pairs, int count, float *out);

/* Whether the model's pages hold the pairs. Where pages are not state, it lays them out. */
bool target_fits_pages(const target *self, structure *pairs, int *scratch);

/* Scores a state with nothing cached. The likelihood is multiplied by the model's weight. Where
 * pages are not part of the state, any layout may be given. */
bf_status target_score(const target *self, const state *at, state_scores *out, bf_error *err);

#endif
