#include "posterior/target.h"

#include <gsl/gsl_sf_gamma.h>
#include <math.h>
#include <string.h>

#include "core/numbers.h"
#include "core/pages.h"

int target_max_columns(const family *sequences, int given_columns)
{
    const int roomy = 3 * sequences->longest + 2 * sequences->count + 64;
    return max_int(min_int(roomy, sequences->residues), given_columns);
}

static void prepare_terms(target *self)
{
    for (int k = 0; k < self->model->term_count && !self->memory.failed; k++) {
        const model_term *entry = &self->model->terms[k];
        term_context *context = &self->contexts[k];
        *context = (term_context){
            .family = self->family,
            .precomputed = self->precomputed,
            .knowledge = self->knowledge,
            .max_columns = self->max_columns,
            .sizes_exempt = (self->fixed & PART_STRUCTURE) != 0,
            .weights = self->model->weights + entry->first_weight,
        };
        self->has_pages |= entry->term->makes_pages_state;
        self->scores_bases |= entry->term->scores_bases;
        if (entry->term->prepare != NULL)
            context->tables = entry->term->prepare(context, &self->memory);
    }
}

static void prepare_proposal_scores(target *self)
{
    alignment_scores *scores = &self->alignment_scores;
    scores->link_count = model_needs_precomputed(self->model) ? self->precomputed->link_count : 0;
    scores->gaps = POOL_NEW(&self->memory, gap_scores, scores->link_count);
    self->all_rows = POOL_NEW(&self->memory, int, self->family->count);
    for (int s = 0; self->all_rows != NULL && s < self->family->count; s++)
        self->all_rows[s] = s;
}

static const knowledge *nothing_known(int count, pool *memory)
{
    knowledge *blank = POOL_NEW(memory, knowledge, 1);
    if (blank != NULL)
        *blank = (knowledge){count, POOL_NEW(memory, sequence_knowledge, count), 0, {0}};
    return blank;
}

bf_status target_create(const target_options *options, target **out, bf_error *err)
{
    *out = NULL;
    pool memory = {0};
    target *self = POOL_NEW(&memory, target, 1);
    if (self == NULL)
        return error_memory(err);
    *self = (target){
        .model = options->model,
        .family = options->family,
        .precomputed = options->precomputed,
        .knowledge = options->knowledge,
        /* One sequence has only one alignment and one tree. */
        .fixed = options->fixed | (options->family->count == 1 ? PART_ALIGNMENT | PART_TREE : 0),
        .max_columns = target_max_columns(options->family, options->given_columns),
        .memory = memory,
    };
    if (self->knowledge == NULL)
        self->knowledge = nothing_known(self->family->count, &self->memory);
    prepare_terms(self);
    prepare_proposal_scores(self);
    const bf_status status = self->memory.failed ? error_memory(err)
                                                 : substitution_create(&self->model->substitution,
                                                                       &self->substitution, err);
    if (status != BF_OK) {
        target_free(self);
        return status;
    }
    target_weigh(self);
    *out = self;
    return BF_OK;
}

void target_free(target *self)
{
    if (self == NULL)
        return;
    substitution_free(self->substitution);
    pool_free(&self->memory);
}

void target_weigh(target *self)
{
    self->size = family_size_of(self->family->count, self->precomputed, self->model->powers);
    self->likelihood_weight = self->model->likelihood_weight * self->size.likelihood_factor;

    alignment_scores *scores = &self->alignment_scores;
    *scores = (alignment_scores){.link_count = scores->link_count, .gaps = scores->gaps};
    memset(scores->gaps, 0, sizeof *scores->gaps * (size_t)scores->link_count);
    memset(self->loops, 0, sizeof self->loops);
    self->loops[0].limits.min_pairs = 1;
    for (int k = 0; k < self->model->term_count; k++) {
        const term *kind = self->model->terms[k].term;
        self->contexts[k].size = self->size;
        if (kind->weigh != NULL)
            kind->weigh(&self->contexts[k]);
        if (kind->add_alignment_scores != NULL)
            kind->add_alignment_scores(&self->contexts[k], scores);
        for (int page = 0; page < PAGES && kind->add_loop_scores != NULL; page++)
            kind->add_loop_scores(&self->contexts[k], page, &self->loops[page]);
    }
    self->length_shares = self->loops[0].shares;
}

const term_context *target_term(const target *self, const term *wanted)
{
    const model_term *entry = model_find_term(self->model, wanted);
    return entry != NULL ? &self->contexts[entry - self->model->terms] : NULL;
}

/* With the rate of n edges of total length L summed out, their density is
 * Gamma(a + n) / Gamma(a) b^a / (b + L)^(a + n), for the shape a and b = a x the mean. */
double target_tree_prior(const target *self, const tree *phylogeny)
{
    const double mean = self->model->mean_edge_length, shape = self->model->edge_shape;
    const int edges = phylogeny->edge_count;
    if (shape == 0)
        return -tree_length(phylogeny) / mean - edges * log(mean);
    return gsl_sf_lnpoch(shape, edges) + shape * log(shape * mean) -
           (shape + edges) * log(shape * mean + tree_length(phylogeny));
}

double target_tree_prior_change(const target *self, double length, double growth)
{
    const double mean = self->model->mean_edge_length, shape = self->model->edge_shape;
    if (shape == 0)
        return -growth / mean;
    return -(shape + 2 * self->family->count - 3) * log1p(growth / (shape * mean + length));
}

double target_sum_terms(const target *self, bool on_structure, const state *from, const state *to,
                        local_edit edit, double *by_term, int *scratch)
{
    double sum = 0;
    for (int k = 0; k < self->model->term_count && sum > -INFINITY; k++) {
        const term *kind = self->model->terms[k].term;
        if (kind->on_structure != on_structure)
            continue;
        if (from != NULL && kind->change != NULL)
            by_term[k] += kind->change(&self->contexts[k], from, to, edit, scratch);
        else
            by_term[k] = kind->score(&self->contexts[k], to, scratch);
        sum += by_term[k];
    }
    return sum;
}

double target_structure_prior(const target *self, const state *at, int *scratch)
{
    return target_sum_terms(self, true, NULL, at, (local_edit){0}, (double[MAX_TERMS]){0}, scratch);
}

void target_add_pair_scores(const target *self, const pair_batch *batch, float *sum)
{
    for (int k = 0; k < self->model->term_count; k++)
        if (self->model->terms[k].term->add_pair_scores != NULL)
            self->model->terms[k].term->add_pair_scores(&self->contexts[k], batch, sum);
}

void target_score_pairs(const target *self, const alignment *columns, int page,
                        const column_pair *pairs, int count, float *out)
{
    const pair_batch batch = {columns, self->all_rows, columns->rows, page, pairs, count, NULL};
    memset(out, 0, sizeof *out * (size_t)count);
    if (count > 0)
        target_add_pair_scores(self, &batch, out);
}

void target_add_crossing_scores(const target *self, const structure *pairs, const pair_batch *batch,
                                int *scratch, float *sum)
{
    for (int k = 0; k < self->model->term_count; k++)
        if (self->model->terms[k].term->add_crossing_scores != NULL)
            self->model->terms[k].term->add_crossing_scores(&self->contexts[k], pairs, batch,
                                                            scratch, sum);
}

bool target_fits_pages(const target *self, structure *pairs, int *scratch)
{
    return self->has_pages ? pages_are_nested(pairs, scratch) : pages_canonical(pairs, scratch);
}

bf_status target_score(const target *self, const state *at, state_scores *out, bf_error *err)
{
    if (at->alignment.columns > self->max_columns)
        return error_set(err, BF_ERR_INPUT, "the alignment has %d columns; the model allows %d",
                         at->alignment.columns, self->max_columns);
    pool memory = {0};
    likelihood *pruning = NULL;
    state laid_out = *at;
    int *scratch = POOL_NEW(&memory, int, target_scratch_size(self));
    laid_out.structure.page = POOL_NEW(&memory, uint8_t, at->structure.length);
    laid_out.structure.partner = POOL_NEW(&memory, int, at->structure.length);
    const bf_status status = memory.failed ? error_memory(err)
                                           : likelihood_create(self->substitution, self->family,
                                                               self->max_columns, &pruning, err);
    if (status == BF_OK) {
        structure_copy(&laid_out.structure, &at->structure);
        likelihood_use_tree(pruning, &at->tree);
        likelihood_use_alignment(pruning, &at->alignment);
        out->likelihood = self->likelihood_weight * likelihood_total(pruning, &at->structure);
        out->tree_prior = target_tree_prior(self, &at->tree);
        out->structure_prior = target_fits_pages(self, &laid_out.structure, scratch)
                                   ? target_structure_prior(self, &laid_out, scratch)
                                   : -INFINITY;
        out->alignment_prior = target_sum_terms(self, false, NULL, at, (local_edit){0},
                                                (double[MAX_TERMS]){0}, scratch);
        state_scores_sum(out);
        likelihood_free(pruning);
    }
    pool_free(&memory);
    return status;
}
