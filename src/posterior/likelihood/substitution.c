#include "posterior/likelihood/substitution.h"

#include <gsl/gsl_cdf.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "core/alphabet.h"
#include "core/embedded.h"
#include "io/words.h"
#include "posterior/likelihood/eigen.h"

/* A reversible process: flow[i][j] = frequency[i] * rate(i to j) is symmetric. */
typedef struct {
    int states;
    double frequency[PAIR_STATES];
    double flow[PAIR_STATES][PAIR_STATES];
} rate_table;

static void scale_to_one(double *values, int count)
{
    double sum = 0;
    for (int i = 0; i < count; i++)
        sum += values[i];
    for (int i = 0; i < count; i++)
        values[i] /= sum;
}

/* Reads the next `states` lines of models/pfold.tsv. Its rates are rounded, so they balance only
 * once the two directions are averaged. */
static const char *read_table(const char *text, int states, rate_table *out)
{
    double rates[PAIR_STATES][PAIR_STATES];
    out->states = states;
    for (int i = 0; i < states; i++) {
        while (*text == '#')
            text = strchr(text, '\n') + 1;
        text = strchr(text, '\t');
        out->frequency[i] = real_parse(text, &text);
        for (int j = 0; j < states; j++)
            rates[i][j] = real_parse(text, &text);
        text++;
    }
    scale_to_one(out->frequency, states);
    for (int i = 0; i < states; i++)
        for (int j = 0; j < states; j++)
            out->flow[i][j] =
                (out->frequency[i] * rates[i][j] + out->frequency[j] * rates[j][i]) / 2;
    return text;
}

/* Keeps the exchangeabilities and the mean rate. */
static void change_frequencies(rate_table *table, const double *wanted)
{
    double frequency[BASES], before = 0, after = 0;
    memcpy(frequency, wanted, sizeof frequency);
    scale_to_one(frequency, BASES);
    for (int i = 0; i < BASES; i++)
        for (int j = 0; j < BASES; j++) {
            before += table->flow[i][j];
            table->flow[i][j] *=
                frequency[i] * frequency[j] / (table->frequency[i] * table->frequency[j]);
            after += table->flow[i][j];
        }
    for (int i = 0; i < BASES; i++)
        for (int j = 0; j < BASES; j++)
            table->flow[i][j] *= before / after;
    memcpy(table->frequency, frequency, sizeof frequency);
}

/* The mean of each quarter of a gamma distribution with mean 1 (Yang 1994). */
static void gamma_rates(double shape, double *rates)
{
    double below = 0;
    for (int r = 0; r < MAX_RATES; r++) {
        const double share = (r + 1.0) / MAX_RATES;
        const double upto = r + 1 < MAX_RATES
                                ? gsl_cdf_gamma_P(gsl_cdf_gamma_Pinv(share, shape, 1), shape + 1, 1)
                                : 1;
        rates[r] = (upto - below) * MAX_RATES;
        below = upto;
    }
}

/* With D = diag(sqrt(frequency)), D Q / D is symmetric, and so has orthonormal eigenvectors. */
static bf_status diagonalize(const rate_table *table, const double *rates, int rate_count,
                             site_process *out, bf_error *err)
{
    const int n = table->states, width = n * rate_count;
    double vectors[PAIR_STATES][EIGEN_MAX_ORDER] = {0}, values[PAIR_STATES];
    for (int i = 0; i < n; i++)
        for (int j = 0; j < n; j++) {
            vectors[i][j] += table->flow[i][j] / sqrt(table->frequency[i] * table->frequency[j]);
            vectors[i][i] -= table->flow[i][j] / table->frequency[i];
        }
    const bf_status status = eigen_decompose(n, vectors, values, err);
    if (status != BF_OK)
        return status;
    values[n - 1] = 0; /* the equilibrium's, but for rounding */

    out->shape = n == PAIR_STATES  ? SHAPE_PAIR
                 : rate_count == 1 ? SHAPE_ONE_RATE
                                   : SHAPE_FOUR_RATES;
    out->states = n;
    out->width = width;
    for (int r = 0; r < rate_count; r++)
        for (int i = 0; i < n; i++) {
            const double root = sqrt(table->frequency[i]);
            out->equilibrium[r * n + i] = table->frequency[i] / rate_count;
            out->spectrum.values[r * n + i] = values[i] * rates[r];
            for (int k = 0; k < n; k++) {
                out->spectrum.right[k * width + r * n + i] = vectors[k][i] / root;
                out->spectrum.left[i * width + r * n + k] = vectors[k][i] * root;
            }
        }
    return BF_OK;
}

static bool has_frequencies(const substitution_options *options)
{
    const double *given = options->frequencies;
    return given[0] != 0 || given[1] != 0 || given[2] != 0 || given[3] != 0;
}

static bool within(double value, double low, double high)
{
    return value >= low && value <= high;
}

static bf_status check_options(const substitution_options *options, bf_error *err)
{
    if (options->rates != 1 && options->rates != MAX_RATES)
        return error_set(err, BF_ERR_INPUT, "the number of rates must be 1 or %d", MAX_RATES);
    /* GSL's quantiles converge throughout this range. */
    if (options->rates != 1 && !within(options->gamma_shape, 0.1, 100))
        return error_set(err, BF_ERR_INPUT, "the gamma shape must be between 0.1 and 100");
    if (!within(options->pair_speed, 1e-3, 1e3))
        return error_set(err, BF_ERR_INPUT, "the pair speed must be between 0.001 and 1000");
    for (int i = 0; i < BASES; i++)
        if (has_frequencies(options) && !within(options->frequencies[i], 1e-3, 1))
            return error_set(err, BF_ERR_INPUT, "each base frequency must be between 0.001 and 1");
    return BF_OK;
}

bf_status substitution_create(const substitution_options *options, substitution **out,
                              bf_error *err)
{
    *out = NULL;
    bf_status status = check_options(options, err);
    if (status != BF_OK)
        return status;
    rate_table unpaired, paired;
    read_table(read_table(embedded_text("models/pfold.tsv"), BASES, &unpaired), PAIR_STATES,
               &paired);
    if (has_frequencies(options))
        change_frequencies(&unpaired, options->frequencies);
    double rates[MAX_RATES] = {1};
    if (options->rates == MAX_RATES)
        gamma_rates(options->gamma_shape, rates);

    substitution *self = calloc(1, sizeof *self);
    if (self == NULL)
        return error_memory(err);
    self->error = options->error;
    status = diagonalize(&unpaired, rates, options->rates, &self->sites[SITE_COLUMN], err);
    if (status == BF_OK)
        status = diagonalize(&paired, &options->pair_speed, 1, &self->sites[SITE_PAIR], err);
    if (status == BF_OK)
        *out = self;
    else
        free(self);
    return status;
}

void substitution_free(substitution *self)
{
    free(self);
}

/* The four bases of one position lie `step` apart. */
static inline void blur_bases(double error, int step, int size, double *numbers)
{
    for (double *group = numbers; group < numbers + size; group += BASES * step) {
        for (double *at = group; at < group + step; at++) {
            const double mean = (at[0] + at[step] + at[2 * step] + at[3 * step]) / BASES;
            for (int base = 0; base < BASES; base++)
                at[base * step] += error * (mean - at[base * step]);
        }
    }
}

void substitution_add_errors(const substitution *self, site_kind kind, int stride, int count,
                             double *numbers)
{
    const int size = self->error > 0 ? count * self->sites[kind].states * stride : 0;
    blur_bases(self->error, stride, size, numbers);
    if (kind == SITE_PAIR)
        blur_bases(self->error, BASES * stride, size, numbers);
}
