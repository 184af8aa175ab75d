#include "store/plan.h"

#include "core/numbers.h"
#include "summary/tree/rooting.h"

const char *const until_names[UNTIL_PARTS] = {"structure", "alignment", "tree", "traces"};

run_plan plan_defaults(void)
{
    return (run_plan){
        .seed = 1,
        .runs = DEFAULT_RUNS,
        .thin = DEFAULT_THIN,
        .representatives = DEFAULT_REPRESENTATIVES,
        .until = UNTIL_ALL,
        .results = {.burn_in = DEFAULT_BURN_IN, .summary = summary_defaults()},
    };
}

uint64_t plan_budget(const run_plan *self, double sweep_seconds)
{
    if (self->max_sweeps > 0)
        return self->max_sweeps;
    const double sweeps = 60 * DEFAULT_BUDGET_MINUTES / (sweep_seconds * self->runs * self->chains);
    return (uint64_t)max_real(round_to_two_digits(sweeps), FEWEST_DEFAULT_SWEEPS);
}

bf_status plan_check(const run_plan *self, bf_error *err)
{
    const double exact_in_json = 0x1p53 - 1;
    const summary_options *summarising = &self->results.summary;
    const struct {
        const char *name;
        double value, low, high;
    } ranges[] = {
        {"seed", (double)self->seed, 0, exact_in_json},
        {"runs", self->runs, 1, MAX_RUNS},
        {"chains", self->chains, 0, MAX_CHAINS},
        {"thin", self->thin, 1, MAX_THIN},
        {"fix", self->fixed, 0, PART_ALL},
        {"representatives", self->representatives, 2, MAX_SEQUENCES},
        {"samples", self->samples, 0, MAX_SAMPLES},
        {"max-sweeps", (double)self->max_sweeps, 0, exact_in_json},
        {"until", self->until, 1, UNTIL_ALL},
        {"burn-in", self->results.burn_in, 0, MAX_BURN_IN},
        {"gap-factor", summarising->gap_factor, 0, 1000},
        {"pair-threshold", summarising->pair_threshold, 0, 1},
        {"split-threshold", summarising->split_threshold, 0, 1},
    };
    for (int k = 0; k < COUNT_OF(ranges); k++)
        if (!(ranges[k].value >= ranges[k].low && ranges[k].value <= ranges[k].high))
            return error_set(err, BF_ERR_USAGE, "--%s must lie between %.16g and %.16g",
                             ranges[k].name, ranges[k].low, ranges[k].high);
    return BF_OK;
}

const char *plan_difference(const run_plan *a, const run_plan *b)
{
    return a->seed != b->seed                         ? "--seed"
           : a->runs != b->runs                       ? "--runs"
           : a->chains != b->chains                   ? "--chains"
           : a->thin != b->thin                       ? "--thin"
           : a->fixed != b->fixed                     ? "--fix"
           : a->representatives != b->representatives ? "--representatives"
                                                      : NULL;
}

bf_status plan_check_reference(const result_plan *self, const family *sequences, bf_error *err)
{
    const int s = family_find(sequences, self->reference);
    if (self->reference[0] != '\0' && s < 0)
        return error_set(err, BF_ERR_USAGE,
                         "--reference: no sequence is named '%s'; the first is '%s'",
                         self->reference, sequences->sequences[0].name);
    if (s >= 0 && self->region.first > sequences->sequences[s].length)
        return error_set(err, BF_ERR_USAGE, "--region starts at %d, but '%s' has only %d nt",
                         self->region.first, self->reference, sequences->sequences[s].length);
    return outgroup_find(self->outgroup, sequences, NULL, err);
}
