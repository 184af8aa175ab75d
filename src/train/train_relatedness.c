#include "train/train_relatedness.h"

#include <gsl/gsl_linalg.h>
#include <math.h>
#include <string.h>

#include "screen/relatedness.h"

enum { NEWTON_STEPS = 30 };
static const double RIDGE = 0.3;

/* The compared pairs of one family. */
typedef struct {
    int count;
    relatedness_vector *features;
    bool *related;
    pool memory;
} labelled_pairs;

typedef struct {
    const matching_examples *examples;
    labelled_pairs *families;
} trainer;

static bool share_a_column(const alignment *trusted, const comparison *pair)
{
    for (int c = 0; c < trusted->columns; c++)
        if (alignment_row(trusted, pair->a)[c] != GAP && alignment_row(trusted, pair->b)[c] != GAP)
            return true;
    return false;
}

static bf_status label_family(void *context, int index, bf_error *err)
{
    const trainer *self = context;
    const input *trusted = &self->examples->trusted[index];
    labelled_pairs *out = &self->families[index];
    matcher all;
    relatedness_vector *features = NULL;
    bf_status status =
        relatedness_measure(&all, &trusted->family, (workers){.threads = 1}, &features, err);
    out->count = all.comparison_count;
    out->features = POOL_NEW(&out->memory, relatedness_vector, out->count);
    out->related = POOL_NEW(&out->memory, bool, out->count);
    if (status == BF_OK && out->memory.failed)
        status = error_memory(err);
    for (int k = 0; k < out->count && status == BF_OK; k++) {
        memcpy(out->features[k], features[k], sizeof *features);
        out->related[k] = share_a_column(&trusted->state.alignment, &all.comparisons[k]);
    }
    matcher_free(&all);
    return status;
}

/* Each sequence counts alike, however many it is compared with. */
static void newton_step(const trainer *self, relatedness_vector weights)
{
    enum { SIZE = RELATEDNESS_FEATURES };
    double curvature[SIZE * SIZE] = {0}, step[SIZE];
    for (int i = 0; i < SIZE; i++) {
        curvature[i * SIZE + i] = RIDGE;
        step[i] = -RIDGE * weights[i];
    }
    for (int f = 0; f < self->examples->count; f++) {
        const labelled_pairs *pairs = &self->families[f];
        const double share = (double)self->examples->trusted[f].family.count / pairs->count;
        for (int k = 0; k < pairs->count; k++) {
            const double *x = pairs->features[k], p = relatedness_probability(x, weights);
            for (int i = 0; i < SIZE; i++) {
                step[i] += share * (pairs->related[k] - p) * x[i];
                for (int j = 0; j < SIZE; j++)
                    curvature[i * SIZE + j] += share * p * (1 - p) * x[i] * x[j];
            }
        }
    }
    gsl_matrix_view matrix = gsl_matrix_view_array(curvature, SIZE, SIZE);
    gsl_vector_view vector = gsl_vector_view_array(step, SIZE);
    gsl_linalg_cholesky_decomp1(&matrix.matrix);
    gsl_linalg_cholesky_svx(&matrix.matrix, &vector.vector);
    for (int i = 0; i < SIZE; i++)
        weights[i] += step[i];
}

bf_status train_relatedness(const matching_examples *examples, output *out, bf_error *err)
{
    pool memory = {0};
    trainer self = {examples, POOL_NEW(&memory, labelled_pairs, examples->count)};
    if (memory.failed)
        return error_memory(err);
    const bf_status status =
        parallel_each(examples->count, examples->threads, label_family, &self, err);
    relatedness_vector weights = {0};
    for (int k = 0; k < NEWTON_STEPS && status == BF_OK; k++)
        newton_step(&self, weights);
    output_text(out,
                "# The log odds that two sequences are homologous. src/screen/relatedness.c has\n"
                "# the features.\n\n@relatedness\tweights\n");
    for (int k = 0; k < RELATEDNESS_FEATURES; k++)
        output_format(out, "%s\t%g\n", relatedness_labels[k], rint(weights[k] * 1000) / 1000 + 0.0);
    for (int f = 0; f < examples->count; f++)
        pool_free(&self.families[f].memory);
    pool_free(&memory);
    return status;
}
