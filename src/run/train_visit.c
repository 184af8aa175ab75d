/* With features f, the gradient of the trusted state's log probability is f(trusted) - E f.
 *
 * That objective spends much on things that nobody asks for, such as the order of gaps, and on
 * families whose trusted structure is incomplete. Polishing instead lowers the squared error of the
 * probability p of each pair and match against its trusted value y. With x for its value in a
 * state, the gradient is 2 Cov(f, sum of (y - p) x). */
#include "run/train_visit.h"

#include <math.h>
#include <string.h>

#include "core/alphabet.h"
#include "moves/chain.h"

/* While polishing, this much of the first objective holds the weights that the second ignores. */
static const double POLISH_ANCHOR = 0.1;
static const double POLISH_SCALES[] = {12, 24}; /* bring it to the size of the first */

/* What is judged of a state, as lists of partners: each residue's in a canonical pair, and in the
 * other sequence of each link. */
enum { PAIRS, MATCHES, KINDS };

typedef struct {
    int count; /* of sampled states; the trusted one comes after them */
    int lengths[KINDS];
    int16_t *partners[KINDS];
    double (*features)[FITTED];
    double *merits;
} sample_set;

static void read_features(chain *walker, double *features)
{
    const target *posterior = walker->target;
    for (int k = 0; k < posterior->model->term_count; k++) {
        const model_term *entry = &posterior->model->terms[k];
        if (entry->term->gradient != NULL)
            entry->term->gradient(&posterior->contexts[k], &walker->state, walker->scratch, 1,
                                  features + entry->first_weight);
    }
    features[LIKELIHOOD] = likelihood_total(walker->likelihood, &walker->state.structure);
}

static int16_t *partners_of(const sample_set *self, int kind, int sample)
{
    return self->partners[kind] + (size_t)sample * (size_t)self->lengths[kind];
}

static void record(sample_set *self, int sample, chain *walker)
{
    const state *at = &walker->state;
    const guide *ahead = walker->target->guide;
    int16_t *pairs = partners_of(self, PAIRS, sample);
    int16_t *matches = partners_of(self, MATCHES, sample);
    for (int s = 0; s < at->alignment.rows; s++) {
        const int16_t *row = alignment_row(&at->alignment, s);
        const uint8_t *masks = walker->target->family->sequences[s].masks;
        for (int c = 0; c < at->alignment.columns; c++) {
            const int d = at->structure.partner[c];
            if (row[c] != GAP)
                *pairs++ = d > c && row[d] != GAP && masks_can_pair(masks[row[c]], masks[row[d]])
                               ? row[d]
                               : GAP;
        }
    }
    for (int l = 0; l < ahead->compared_count; l++) {
        const int16_t *a = alignment_row(&at->alignment, ahead->compared[l].a);
        const int16_t *b = alignment_row(&at->alignment, ahead->compared[l].b);
        for (int c = 0; c < at->alignment.columns; c++)
            if (a[c] != GAP)
                *matches++ = b[c];
    }
    read_features(walker, self->features[sample]);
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

/* Adds each sample's sum of (y - p) x to its merit, with p from the other samples, and returns the
 * squared error. Both are for each trusted pair or match. */
static double judge(sample_set *self, int kind)
{
    const int count = self->count;
    const int trusted = overlap(self, kind, count, count);
    const double size = fmax(trusted, 0.15 * self->lengths[kind]);
    double error = trusted;
    for (int t = 0; t < count; t++) {
        double shared = 0;
        for (int u = 0; u < count; u++)
            shared += u != t ? overlap(self, kind, t, u) / (count - 1.0) : 0;
        const int right = overlap(self, kind, t, count);
        self->merits[t] += POLISH_SCALES[kind] * (right - shared) / size;
        error += (shared - 2 * right) / count;
    }
    return error / size;
}

static void find_gradient(sample_set *self, const family *sequences, bool polishing, visit *out)
{
    const int count = self->count;
    out->pair_error = judge(self, PAIRS);
    out->match_error = judge(self, MATCHES);
    double mean_merit = 0;
    for (int t = 0; t < count; t++)
        mean_merit += self->merits[t] / count;
    /* Long families have more to teach, but accuracy is judged family by family. */
    const double contrast = (polishing ? POLISH_ANCHOR : 1) / sqrt(sequences->longest);
    for (int t = 0; t < count; t++) {
        const double merit = polishing ? 2 * (self->merits[t] - mean_merit) / (count - 1) : 0;
        for (int w = 0; w < FITTED; w++)
            out->gradient[w] +=
                (merit - contrast / count) * (self->features[t][w] - self->features[count][w]);
    }
}

static void sample(training_example *example, const train_options *options, bool polishing,
                   chain *clamped, chain *walker, sample_set *samples)
{
    clamped->likelihood_weight = walker->likelihood_weight;
    chain_load(clamped, &example->reference);
    chain_sweep(clamped);
    chain_sweep(clamped);
    tree_copy(&example->reference.tree, &clamped->state.tree);
    record(samples, samples->count, clamped);

    const bool restart = !polishing && random_unit(walker->rng) < options->restart;
    chain_load(walker, restart ? &example->reference : &example->wanderer);
    for (int left = polishing ? options->polish_sweeps : options->sweeps; left > 0; left--) {
        chain_sweep(walker);
        if (left <= samples->count)
            record(samples, left - 1, walker);
    }
    state_copy(&example->wanderer, &walker->state);
}

static sample_set make_samples(const training_example *example, int count, pool *memory)
{
    sample_set samples = {.count = count, .lengths = {[PAIRS] = example->family.residues}};
    for (int l = 0; l < example->guide.compared_count; l++)
        samples.lengths[MATCHES] += example->family.sequences[example->guide.compared[l].a].length;
    for (int kind = 0; kind < KINDS; kind++)
        samples.partners[kind] =
            POOL_NEW(memory, int16_t, ((size_t)count + 1) * (size_t)samples.lengths[kind]);
    samples.features = pool_alloc(memory, (size_t)count + 1, sizeof *samples.features);
    samples.merits = POOL_NEW(memory, double, count);
    return samples;
}

void visit_example(training_example *example, const model *fitted, const train_options *options,
                   bool polishing, uint64_t stream, visit *out)
{
    const target_options wanted = {
        fitted, &example->family, &example->guide, NULL, 0, example->reference.alignment.capacity};
    target *posterior = NULL;
    chain *clamped = NULL;
    chain *walker = NULL;
    pool memory = {0};
    sample_set samples = make_samples(
        example, polishing ? options->polish_sweeps - 2 : (options->sweeps + 2) / 2, &memory);
    memset(out, 0, sizeof *out);
    if (memory.failed)
        error_memory(&out->err);
    else if (target_create(&wanted, &posterior, &out->err) == BF_OK &&
             chain_create_reporter(posterior, options->seed, 2 * stream, &clamped, &out->err) ==
                 BF_OK &&
             chain_create(posterior, options->seed, 2 * stream + 1, &walker, &out->err) == BF_OK) {
        sample(example, options, polishing, clamped, walker, &samples);
        find_gradient(&samples, &example->family, polishing, out);
    }
    chain_free(walker);
    chain_free(clamped);
    target_free(posterior);
    pool_free(&memory);
}
