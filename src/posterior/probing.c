#include "posterior/probing.h"

#include <math.h>

#include "core/numbers.h"
#include "posterior/terms/probing_term.h"

static const double DEFAULT_SLOPE = 1.8, DEFAULT_INTERCEPT = -0.6;

/* A short profile says little about ranks. So it is joined by this many values of a typical one,
 * in which the rank of r is r / (r + the median). */
static const double TYPICAL_COUNT = 20, TYPICAL_MEDIAN = 0.2;

/* Keeps odds finite whatever a prior file says. */
static const double MOST_LOG_ODDS = 6;

/* Negative reactivities are noise, and tie with 0. Those share their middle rank; other ties lie as
 * their value does in the typical profile. */
static double rank_of(double reactivity, const double *profile, int length)
{
    const double own = max_real(reactivity, 0);
    const double typical = own / (own + TYPICAL_MEDIAN), tied = own > 0 ? typical : 0.5;
    double below = TYPICAL_COUNT * typical, count = TYPICAL_COUNT;
    for (int i = 0; i < length; i++) {
        if (isnan(profile[i]))
            continue;
        const double other = max_real(profile[i], 0);
        below += other < own ? 1 : other == own ? tied : 0;
        count++;
    }
    return below / count;
}

static void add_log_odds(const double *weights, probe_kind probe, int length,
                         sequence_knowledge *known, pool *memory)
{
    const double *profile = known->profiles[probe].reactivity;
    for (int place = 0; place < HELIX_PLACES; place++)
        if (known->log_odds[place] == NULL)
            known->log_odds[place] = POOL_NEW(memory, double, length);
    for (int i = 0; i < length && !memory->failed; i++) {
        if (isnan(profile[i]))
            continue;
        const double rank = rank_of(profile[i], profile, length);
        for (int place = 0; place < HELIX_PLACES; place++)
            known->log_odds[place][i] +=
                min_real(max_real(probing_log_odds(weights, probe, place, rank), -MOST_LOG_ODDS),
                         MOST_LOG_ODDS);
    }
}

static void add_energies(const probing_profile *profile, int length, sequence_knowledge *known,
                         pool *memory)
{
    const double slope = profile->has_slope ? profile->slope : DEFAULT_SLOPE;
    const double intercept = profile->has_slope ? profile->intercept : DEFAULT_INTERCEPT;
    if (known->shape_energy == NULL)
        known->shape_energy = POOL_NEW(memory, double, length);
    for (int i = 0; i < length && !memory->failed; i++)
        if (!isnan(profile->reactivity[i]))
            known->shape_energy[i] +=
                slope * log1p(max_real(profile->reactivity[i], 0)) + intercept;
}

bf_status probing_interpret(const model *prior, const family *sequences, knowledge *known,
                            bf_error *err)
{
    const model_term *fitted = model_find_term(prior, &probing_term);
    for (int s = 0; s < known->count; s++) {
        sequence_knowledge *own = &known->sequences[s];
        const int length = sequences->sequences[s].length;
        for (probe_kind probe = 0; probe < PROBES; probe++) {
            const probing_profile *profile = &own->profiles[probe];
            if (profile->reactivity != NULL && (fitted == NULL || profile->has_slope))
                add_energies(profile, length, own, &known->memory);
            else if (profile->reactivity != NULL)
                add_log_odds(prior->weights + fitted->first_weight, probe, length, own,
                             &known->memory);
        }
    }
    return known->memory.failed ? error_memory(err) : BF_OK;
}
