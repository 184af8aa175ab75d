#include "diagnostics/convergence.h"

#include <math.h>
#include <stdlib.h>

#include "core/numbers.h"

/* Each check comes a sixth later than the last, so all of them together read a sample about five
 * times, and a job overshoots by a twelfth on average. */
enum { FIRST_CHECK = 72, CHECK_GROWTH_DIVISOR = 6 };

uint64_t convergence_next_check(uint64_t sweep)
{
    uint64_t check = FIRST_CHECK;
    while (check < sweep)
        check += check / CHECK_GROWTH_DIVISOR;
    return check;
}

bool trace_has_settled(const rhat_ess *figure)
{
    return !figure->varies || (figure->rhat <= MAX_RHAT && figure->bulk_ess >= MIN_ESS &&
                               !(figure->tail_ess < MIN_ESS));
}

/* Takes `length` evenly spaced draws from each run, since pooled runs may differ in length. */
static void gather_draws(const recorded_samples *seen, int column, size_t length, double *draws)
{
    for (int r = 0; r < seen->run_count; r++) {
        const run_record *run = &seen->runs[r];
        const size_t kept = run->count - run->burn_in;
        for (size_t k = 0; k < length; k++)
            *draws++ = run->rows[run->burn_in + k * kept / length].values[column];
    }
}

bf_status convergence_judge_traces(const recorded_samples *seen, diagnosis *out, bf_error *err)
{
    const run_record *shortest = recorded_samples_shortest(seen);
    const size_t length = shortest->count - shortest->burn_in;
    *out = (diagnosis){
        .unsettled = (length < FEWEST_DRAWS ? UNSETTLED_TOO_SHORT : 0) |
                     (seen->run_count == 1 ? UNSETTLED_ONE_RUN : 0),
        .runs = seen->run_count,
        .sweeps = record_sweeps(shortest),
        .samples = shortest->count,
        .min_ess = NAN,
        .max_rhat = NAN,
        .repeat_pairs = NAN,
        .repeat_matches = NAN,
    };
    double *draws = calloc((size_t)seen->run_count * length, sizeof *draws);
    bf_status status = draws == NULL ? error_memory(err) : BF_OK;
    for (int column = 0; column < TRACE_COLUMNS && status == BF_OK; column++) {
        rhat_ess *figure = &out->traces[column];
        gather_draws(seen, column, length, draws);
        status = rhat_ess_measure(draws, seen->run_count, length, figure, err);
        out->min_ess = fmin(out->min_ess, fmin(figure->bulk_ess, figure->tail_ess));
        out->max_rhat = fmax(out->max_rhat, figure->rhat);
        if (length >= FEWEST_DRAWS && !trace_has_settled(figure))
            out->unsettled |= UNSETTLED_TRACES;
    }
    free(draws);
    return status;
}

bf_status convergence_judge_agreement(const recorded_samples *seen, diagnosis *out, bf_error *err)
{
    if (seen->run_count == 1)
        return BF_OK;
    const bf_status status = agreement_measure((const tally *const *)seen->tallies, seen->run_count,
                                               &out->agreement, err);
    if (status != BF_OK)
        return status;
    /* A job is the mean of R runs, so two jobs differ by 1 / sqrt(R) of what two runs do. */
    out->repeat_pairs = out->agreement.mean_pairs / sqrt(seen->run_count);
    out->repeat_matches = out->agreement.mean_matches / sqrt(seen->run_count);
    out->unsettled |= (out->repeat_pairs > MAX_REPEAT_DIFFERENCE ? UNSETTLED_STRUCTURE : 0) |
                      (out->repeat_matches > MAX_REPEAT_DIFFERENCE ? UNSETTLED_ALIGNMENT : 0) |
                      (out->agreement.mean_split_spread > MAX_SPLIT_SPREAD ? UNSETTLED_TREE : 0);
    return BF_OK;
}

unsigned convergence_settled_parts(const diagnosis *found)
{
    return (found->unsettled & ~(unsigned)UNTIL_ALL) != 0 ? 0 : UNTIL_ALL & ~found->unsettled;
}

/* Differences between runs shrink as the root of the sweeps only once the runs move between their
 * modes. A run that never does is still worth about one sample, and that part does not grow. */
static double delay_of_stuck_runs(const diagnosis *found)
{
    const double longest = 3;
    if (isnan(found->min_ess))
        return 1;
    return 1 / max_real(1 - found->runs / max_real(found->min_ess, 1), 1 / longest);
}

uint64_t convergence_forecast(const diagnosis *found, unsigned parts)
{
    const double stuck = delay_of_stuck_runs(found);
    const double needed[UNTIL_PARTS] = {
        stuck * pow(found->repeat_pairs / MAX_REPEAT_DIFFERENCE, 2),
        stuck * pow(found->repeat_matches / MAX_REPEAT_DIFFERENCE, 2),
        stuck * pow(found->agreement.mean_split_spread / MAX_SPLIT_SPREAD, 2),
        MIN_ESS / max_real(found->min_ess, 1),
    };
    double growth = 1 + 1.0 / CHECK_GROWTH_DIVISOR;
    for (int k = 0; k < UNTIL_PARTS; k++)
        if ((parts & found->unsettled & 1U << k) != 0)
            growth = fmax(growth, needed[k]);
    return (uint64_t)round_to_two_digits(growth * (double)found->sweeps);
}
