#include "diagnostics/rhat_ess.h"

#include <gsl/gsl_cdf.h>
#include <gsl/gsl_fft_halfcomplex.h>
#include <gsl/gsl_fft_real.h>
#include <gsl/gsl_sort_double.h>
#include <gsl/gsl_statistics_double.h>
#include <math.h>
#include <string.h>

#include "core/pool.h"

/* Differences this small, against the values' size, are rounding. */
static const double ROUNDING = 1e-10;

/* Every run is cut in two, so that a drift within it shows as a difference between halves. */
typedef struct {
    size_t halves, length, total;
    double *values; /* half h starts at h * length */
    double *means;  /* of each half */
    size_t *order;
    size_t padded; /* a power of two, at least 2 * length */
    double *transform;
    double *power;
} split_draws;

static void split(split_draws *self, const double *draws, size_t run_length)
{
    for (size_t h = 0; h < self->halves; h++) {
        const size_t start = h / 2 * run_length + h % 2 * (run_length - self->length);
        memcpy(self->values + h * self->length, draws + start, self->length * sizeof *draws);
    }
}

/* Replaces each value by the normal score of its rank; ties share their mean rank. */
static void normalise_ranks(split_draws *self)
{
    gsl_sort_index(self->order, self->values, 1, self->total);
    for (size_t first = 0, end = 0; first < self->total; first = end) {
        const double value = self->values[self->order[first]];
        end = first + 1;
        while (end < self->total && self->values[self->order[end]] == value)
            end++;
        const double rank = (double)(first + 1 + end) / 2;
        const double score = gsl_cdf_ugaussian_Pinv((rank - 0.375) / ((double)self->total + 0.25));
        for (size_t k = first; k < end; k++)
            self->values[self->order[k]] = score;
    }
}

typedef struct {
    double within; /* the mean variance of a half */
    double pooled; /* the estimate of the variance from all halves */
} variances;

static variances measure_variances(split_draws *self)
{
    const double length = (double)self->length;
    double within = 0;
    for (size_t h = 0; h < self->halves; h++) {
        const double *half = self->values + h * self->length;
        self->means[h] = gsl_stats_mean(half, 1, self->length);
        within += gsl_stats_variance_m(half, 1, self->length, self->means[h]);
    }
    within /= (double)self->halves;
    const double between = gsl_stats_variance(self->means, 1, self->halves);
    return (variances){within, within * (length - 1) / length + between};
}

static double rhat(split_draws *self)
{
    const variances spread = measure_variances(self);
    if (spread.within > 0)
        return sqrt(spread.pooled / spread.within);
    return spread.pooled > 0 ? INFINITY : NAN;
}

/* Leaves the halves' mean autocovariance at each lag in `power`, by way of their spectra. */
static void autocovariances(split_draws *self)
{
    const size_t size = self->padded;
    memset(self->power, 0, size * sizeof *self->power);
    for (size_t h = 0; h < self->halves; h++) {
        for (size_t k = 0; k < size; k++)
            self->transform[k] =
                k < self->length ? self->values[h * self->length + k] - self->means[h] : 0;
        gsl_fft_real_radix2_transform(self->transform, 1, size);
        /* Frequency k has its real part at k and its imaginary part at size - k. */
        for (size_t k = 0; k < size; k++)
            self->power[k <= size / 2 ? k : size - k] +=
                self->transform[k] * self->transform[k] / (double)self->total;
    }
    gsl_fft_halfcomplex_radix2_inverse(self->power, 1, size);
}

static double correlation(const split_draws *self, variances spread, size_t lag)
{
    return lag == 0 ? 1 : 1 - (spread.within - self->power[lag]) / spread.pooled;
}

/* Geyer's (1992) initial monotone sequence: sums the autocorrelations two lags at a time while the
 * sums stay positive, and lets them only fall. */
static double effective_size(split_draws *self)
{
    const variances spread = measure_variances(self);
    if (spread.pooled == 0)
        return NAN;
    autocovariances(self);
    double time = -1;
    double ceiling = INFINITY;
    for (size_t lag = 0;; lag += 2) {
        const double even = correlation(self, spread, lag);
        const double both = even + correlation(self, spread, lag + 1);
        if (!(both > 0) || lag + 5 >= self->length) {
            time += both >= 0 || even > 0 ? even : 0;
            break;
        }
        ceiling = fmin(ceiling, both);
        time += 2 * ceiling;
    }
    const double total = (double)self->total;
    return total / fmax(time, 1 / log10(total));
}

static double tail_size(split_draws *self, const double *draws, size_t run_length, double quantile)
{
    split(self, draws, run_length);
    for (size_t k = 0; k < self->total; k++)
        self->values[k] = self->values[k] <= quantile;
    return effective_size(self);
}

/* Unlike GSL's, exactly the shared value when the two neighbours tie. */
static double quantile(const double *sorted, size_t count, double share)
{
    const double place = share * (double)(count - 1);
    const size_t below = (size_t)place;
    return sorted[below] + (place - (double)below) * (sorted[below + 1] - sorted[below]);
}

static void measure(split_draws *self, const double *draws, size_t run_length, const double *sorted,
                    rhat_ess *out)
{
    const size_t count = self->halves / 2 * run_length;
    split(self, draws, run_length);
    normalise_ranks(self);
    out->rhat = rhat(self);
    out->bulk_ess = effective_size(self);

    /* Distances from the median show runs that differ in spread alone. */
    const double median = gsl_stats_median_from_sorted_data(sorted, 1, count);
    split(self, draws, run_length);
    for (size_t k = 0; k < self->total; k++)
        self->values[k] = fabs(self->values[k] - median);
    normalise_ranks(self);
    out->rhat = fmax(out->rhat, rhat(self));

    const double low = tail_size(self, draws, run_length, quantile(sorted, count, 0.05));
    out->tail_ess = fmin(low, tail_size(self, draws, run_length, quantile(sorted, count, 0.95)));
}

bf_status rhat_ess_measure(const double *draws, int runs, size_t length, rhat_ess *out,
                           bf_error *err)
{
    *out = (rhat_ess){true, NAN, NAN, NAN};
    if (length < FEWEST_DRAWS)
        return BF_OK;
    const size_t count = (size_t)runs * length;
    split_draws self = {.halves = 2 * (size_t)runs, .length = length / 2, .padded = 1};
    self.total = self.halves * self.length;
    while (self.padded < 2 * self.length)
        self.padded *= 2;
    pool memory = {0};
    double *sorted = POOL_NEW(&memory, double, count);
    self.values = POOL_NEW(&memory, double, self.total);
    self.means = POOL_NEW(&memory, double, self.halves);
    self.order = POOL_NEW(&memory, size_t, self.total);
    self.transform = POOL_NEW(&memory, double, self.padded);
    self.power = POOL_NEW(&memory, double, self.padded);
    if (!memory.failed) {
        memcpy(sorted, draws, count * sizeof *draws);
        gsl_sort(sorted, 1, count);
        out->varies = sorted[count - 1] - sorted[0] > ROUNDING * fabs(sorted[0]);
        if (out->varies)
            measure(&self, draws, length, sorted, out);
    }
    return pool_finish(&memory, BF_OK, err);
}
