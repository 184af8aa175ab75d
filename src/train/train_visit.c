/* Persistent contrastive divergence (Tieleman 2008), then minimum squared error. With features f,
 * the gradient of the trusted state's log probability is f(trusted) - E f.
 *
 * That objective spends weights on irrelevant details, such as the order of gaps, and on families
 * whose trusted structure is incomplete. The later stages lower the squared error of the
 * probability p of each pair and match against its trusted value y. With x for its value in a
 * state, the gradient is 2 Cov(f, sum of (y - p) x). If p comes from the same short chain as x,
 * that favours sharp models; from another chain it is unbiased. */
#include "train/train_visit.h"

#include <math.h>
#include <string.h>

#include "core/alphabet.h"
#include "mcmc/start_state.h"
#include "moves/chain.h"

/* The chance that a contrastive divergence chain starts from the trusted state, not where it was
 * left. */
static const double RESTART = 0.3;

/* Later on, this much of the first objective holds the weights that the second ignores. */
static const double ANCHOR = 0.1;
static const double ERROR_SCALES[] = {12, 24}; /* bring it to the size of the first */

/* Many references omit a pseudoknot that the RNA has, and the longer it is the likelier that is. So
 * one without any counts against pseudoknots in full only up to this length. */
static const double TRUSTED_WITHOUT_KNOTS = 80;

/* Calibration starts its chains as `sample` does, and gives them this many sweeps more at first. */
enum { FIRST_SWEEPS = 6 };

/* The parts of a state whose error is measured, as lists of partners: each residue's in a canonical
 * pair, and in the other sequence of each link. */
enum { PAIRS, MATCHES, KINDS };

typedef struct {
    int chains;
    int each;  /* samples from a chain */
    int count; /* of sampled states; the trusted one comes after them */
    int lengths[KINDS];
    int16_t *partners[KINDS];
    double (*features)[FITTED];
    double *merits; /* sum of (y - p) x */
    double *shares; /* what each sample's features count in the gradient */
} sample_set;

static void read_features(markov_chain *chain, double *features)
{
    const target *posterior = chain->target;
    double structure_score = 0;
    for (int k = 0; k < posterior->model->term_count; k++) {
        const model_term *entry = &posterior->model->terms[k];
        const term_context *context = &posterior->contexts[k];
        if (entry->term->gradient == NULL)
            continue;
        entry->term->gradient(context, &chain->state, chain->scratch, 1,
                              features + entry->first_weight);
        if (entry->term->on_structure)
            structure_score += entry->term->score(context, &chain->state, chain->scratch);
    }
    const family_size size = posterior->size;
    const double log_likelihood = likelihood_total(chain->likelihood, &chain->state.structure);
    features[LIKELIHOOD] = size.likelihood_factor * log_likelihood;
    features[LIKELIHOOD_POWER] = size.depth * posterior->likelihood_weight * log_likelihood;
    features[STRUCTURE_POWER] = size.depth * structure_score;
}

static int16_t *partners_of(const sample_set *self, int kind, int sample)
{
    return self->partners[kind] + (size_t)sample * (size_t)self->lengths[kind];
}

static void record(sample_set *self, int sample, markov_chain *chain)
{
    const state *at = &chain->state;
    const precomputed_data *precomputed = chain->target->precomputed;
    int16_t *pairs = partners_of(self, PAIRS, sample);
    int16_t *matches = partners_of(self, MATCHES, sample);
    for (int s = 0; s < at->alignment.rows; s++) {
        const int16_t *row = alignment_row(&at->alignment, s);
        const uint8_t *masks = chain->target->family->sequences[s].masks;
        for (int c = 0; c < at->alignment.columns; c++) {
            const int d = at->structure.partner[c];
            if (row[c] != GAP)
                *pairs++ = d > c && row[d] != GAP && masks_can_pair(masks[row[c]], masks[row[d]])
                               ? row[d]
                               : GAP;
        }
    }
    for (int l = 0; l < precomputed->compared_count; l++) {
        const int16_t *a = alignment_row(&at->alignment, precomputed->compared[l].a);
        const int16_t *b = alignment_row(&at->alignment, precomputed->compared[l].b);
        for (int c = 0; c < at->alignment.columns; c++)
            if (a[c] != GAP)
                *matches++ = b[c];
    }
    read_features(chain, self->features[sample]);
}

static int overlap(const sample_set *self, int kind, int first, int second)
{
    const int16_t *a = partners_of(self, kind, first);
    const int16_t *b = partners_of(self, kind, second);
    int count = 0;
    for (int k = 0; k < self->lengths[kind]; k++)
        count += (a[k] == b[k]) & (a[k] != GAP);
    return count;
}

/* Adds the covariance and returns the squared error, both for each trusted pair or match. The
 * `source` chain supplies p, and the others x; a lone chain supplies both. */
static double judge(sample_set *self, int kind, int source)
{
    const int count = self->count;
    const int trusted = overlap(self, kind, count, count);
    const double size = fmax(trusted, fmax(0.15 * self->lengths[kind], 1));
    const int others = self->chains > 1 ? count - self->each : count;
    const int first = self->chains > 1 ? (source + 1) * self->each : 0;
    double error = trusted;
    double mean_merit = 0;
    for (int k = 0; k < others; k++) {
        const int t = (first + k) % count;
        double shared = 0;
        for (int u = source * self->each; u < (source + 1) * self->each; u++)
            shared += u != t ? overlap(self, kind, t, u) : 0;
        shared /= self->each - (self->chains == 1);
        const int right = overlap(self, kind, t, count);
        self->merits[k] = ERROR_SCALES[kind] * (right - shared) / size;
        mean_merit += self->merits[k] / others;
        error += (shared - 2 * right) / others;
    }
    for (int k = 0; k < others; k++)
        self->shares[(first + k) % count] +=
            2 * (self->merits[k] - mean_merit) / (others - 1) / self->chains;
    return error / size;
}

static void find_gradient(sample_set *self, const family *sequences, train_stage stage, visit *out)
{
    const int count = self->count;
    for (int source = 0; source < self->chains; source++) {
        out->pair_error += judge(self, PAIRS, source) / self->chains;
        out->match_error += judge(self, MATCHES, source) / self->chains;
    }
    /* Long and deep families give larger gradients, but accuracy is a mean over families. */
    const double contrast = (stage == STAGE_CONTRAST ? 1 : ANCHOR) /
                            sqrt(sequences->longest * max_real(sequences->count / 10.0, 1));
    if (stage == STAGE_CONTRAST)
        memset(self->shares, 0, sizeof *self->shares * (size_t)count);
    for (int t = 0; t < count; t++)
        for (int w = 0; w < FITTED; w++)
            out->gradient[w] += (self->shares[t] - contrast / count) *
                                (self->features[t][w] - self->features[count][w]);
}

static void sample_trusted(training_example *example, markov_chain *clamped, sample_set *samples)
{
    chain_load(clamped, &example->reference);
    chain_sweep(clamped);
    chain_sweep(clamped);
    tree_copy(&example->reference.tree, &clamped->state.tree);
    record(samples, samples->count, clamped);
}

static void advance_chain(markov_chain *chain, int sweeps, int index, training_example *example,
                          sample_set *samples)
{
    for (int left = sweeps; left > 0; left--) {
        chain_sweep(chain);
        if (left <= samples->each)
            record(samples, index * samples->each + left - 1, chain);
    }
    state_copy(&example->persistent_chains[index], &chain->state);
}

static bf_status sample_model(training_example *example, const train_options *options,
                              train_stage stage, bool first, markov_chain *chain,
                              sample_set *samples, bf_error *err)
{
    if (stage != STAGE_CALIBRATE) {
        const bool restart = example->persistent_chains[0].alignment.columns == 0 ||
                             (stage == STAGE_CONTRAST && random_unit(chain->rng) < RESTART);
        chain_load(chain, restart ? &example->reference : &example->persistent_chains[0]);
        advance_chain(chain, options->sweeps * (stage == STAGE_CONTRAST ? 1 : PERSISTENT_CHAINS), 0,
                      example, samples);
        return BF_OK;
    }
    const start_options start = {.family = &example->family, .precomputed = &example->precomputed};
    bf_status status = BF_OK;
    for (int k = 0; k < PERSISTENT_CHAINS && status == BF_OK; k++) {
        state *last = &example->persistent_chains[k];
        if (!first)
            chain_load(chain, last);
        else if ((status = start_state(&start, chain->rng, last, err)) == BF_OK)
            status = chain_start(chain, last, err);
        if (status == BF_OK)
            advance_chain(chain, options->sweeps + (first ? FIRST_SWEEPS : 0), k, example, samples);
    }
    return status;
}

static sample_set make_samples(const training_example *example, train_stage stage, int sweeps,
                               pool *memory)
{
    const int recorded[STAGES] = {sweeps / 2 + 1, PERSISTENT_CHAINS * sweeps - 2, sweeps};
    const int each = recorded[stage];
    const int chains = stage == STAGE_CALIBRATE ? PERSISTENT_CHAINS : 1;
    const int count = chains * each;
    sample_set samples = {.chains = chains,
                          .each = each,
                          .count = count,
                          .lengths = {[PAIRS] = example->family.residues}};
    for (int l = 0; l < example->precomputed.compared_count; l++)
        samples.lengths[MATCHES] +=
            example->family.sequences[example->precomputed.compared[l].a].length;
    for (int kind = 0; kind < KINDS; kind++)
        samples.partners[kind] =
            POOL_NEW(memory, int16_t, ((size_t)count + 1) * (size_t)samples.lengths[kind]);
    samples.features = pool_alloc(memory, (size_t)count + 1, sizeof *samples.features);
    samples.merits = POOL_NEW(memory, double, count);
    samples.shares = POOL_NEW(memory, double, count);
    return samples;
}

/* If not, the visit is made with page two ruled out, and says nothing about its weights. */
static bool judges_knots(const training_example *example, uint64_t stream)
{
    const structure *trusted = &example->reference.structure;
    for (int c = 0; c < trusted->length; c++)
        if (trusted->partner[c] > c && trusted->page[c] > 0)
            return true;
    return evenly_spread(stream) < pow(TRUSTED_WITHOUT_KNOTS / example->family.longest, 2);
}

static model without_knots(model fitted)
{
    const model_term *knots = model_find_term(&fitted, &knot_term);
    for (int w = 0; knots != NULL && w < knots->weight_count; w++)
        fitted.weights[knots->first_weight + w] = -30;
    return fitted;
}

void visit_example(training_example *example, const model *fitted, const train_options *options,
                   train_stage stage, int epoch, uint64_t stream, visit *out)
{
    const model sampled = judges_knots(example, stream) ? *fitted : without_knots(*fitted);
    const target_options wanted = {&sampled,
                                   &example->family,
                                   &example->precomputed,
                                   NULL,
                                   0,
                                   example->reference.alignment.capacity};
    target *posterior = NULL;
    markov_chain *clamped = NULL;
    markov_chain *chain = NULL;
    pool memory = {0};
    sample_set samples = make_samples(example, stage, options->sweeps, &memory);
    memset(out, 0, sizeof *out);
    if (memory.failed)
        error_memory(&out->err);
    else if (target_create(&wanted, &posterior, &out->err) == BF_OK &&
             chain_create_for_tree(posterior, options->seed, 2 * stream, &clamped, &out->err) ==
                 BF_OK &&
             chain_create(posterior, options->seed, 2 * stream + 1, &chain, &out->err) == BF_OK &&
             sample_model(example, options, stage, epoch == 0, chain, &samples, &out->err) ==
                 BF_OK) {
        sample_trusted(example, clamped, &samples);
        find_gradient(&samples, &example->family, stage, out);
    }
    chain_free(chain);
    chain_free(clamped);
    target_free(posterior);
    pool_free(&memory);
}
