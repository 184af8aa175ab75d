#include "screen/strands.h"

#include <math.h>

#include "align/pairwise/pair_hmm.h"
#include "core/alphabet.h"
#include "core/numbers.h"
#include "core/parallel.h"

/* Each sequence chooses at most so many others, and only so much of its middle is compared. */
enum { REFERENCES = 4, MOST_COMPARED = 600, PASSES = 2 };
static const double CLEAR_LEAD = 4; /* in nats, summed over the references */

typedef struct {
    const family *given;
    family middles[2]; /* as given, and reversed */
    int references;
    double *leads; /* by sequence and reference: of the given strand over the other */
    const work_watch *watch;
} strand_test;

/* Round figures for sequences that are about 60% identical. */
static float match_odds(uint8_t a, uint8_t b)
{
    if (mask_base(a) == BASES || mask_base(b) == BASES)
        return 1;
    const bool transition = (a | b) == (MASK_A | MASK_G) || (a | b) == (MASK_C | MASK_U);
    return a == b ? 2.2F : transition ? 0.7F : 0.42F;
}

/* ln(1 + the odds that the two are related), so that chance alignments count for nothing. */
static double fit(pair_hmm *hmm, const sequence *a, const sequence *b)
{
    static const gap_factors gaps = {{0.02, 0.002}, {0.4, 0.92}};
    hmm->length[0] = a->length;
    hmm->length[1] = b->length;
    hmm->ends.factors[END_FLUSH] = 0.3;
    hmm->ends.factors[END_OVERHANG] = 0.3 / (a->length + b->length);
    hmm->ends.factors[END_FLANKS] = 0.3 / a->length / b->length;
    for (int side = 0; side < 2; side++)
        for (int i = 0; i <= hmm->length[side]; i++)
            hmm->gaps[side][i] = gaps;
    for (int i = 0; i <= a->length; i++) {
        hmm->low[i] = 0;
        hmm->high[i] = b->length;
    }
    pair_hmm_lay_out(hmm);
    for (int i = 1; i <= a->length; i++) {
        float odds[MASKS], *row = pair_hmm_row(hmm, i) - hmm->low[i];
        for (int mask = 1; mask < MASKS; mask++)
            odds[mask] = match_odds(a->masks[i - 1], (uint8_t)mask);
        for (int j = max_int(hmm->low[i], 1); j <= hmm->high[i]; j++)
            row[j] = odds[b->masks[j - 1]];
    }
    const double log_odds = pair_hmm_forward(hmm);
    return max_real(log_odds, 0) + log1p(exp(-fabs(log_odds)));
}

/* Others, spread over the next half of the input, taken as a circle. */
static int reference_of(const strand_test *self, int s, int k)
{
    const int count = self->given->count;
    return (s + 1 + k * (count / 2) / self->references) % count;
}

static bf_status measure_leads(void *context, int s, bf_error *err)
{
    const strand_test *self = context;
    if (!watch_go_on(self->watch, -1))
        return watch_failure(self->watch, err);
    pool memory = {0};
    pair_hmm hmm;
    pair_hmm_init(&hmm, self->given->longest, false, &memory);
    hmm.is_local = true;
    for (int k = 0; k < self->references && !memory.failed; k++) {
        const sequence *other = &self->given->sequences[reference_of(self, s, k)];
        self->leads[s * REFERENCES + k] = fit(&hmm, &self->middles[0].sequences[s], other) -
                                          fit(&hmm, &self->middles[1].sequences[s], other);
    }
    const bool failed = memory.failed;
    pool_free(&memory);
    return failed ? error_memory(err) : BF_OK;
}

/* Of the given strand of s, over the comparisons that it chose and those that chose it. */
static double summed_lead(const strand_test *self, int s, const bool *reversed)
{
    const int count = self->given->count;
    double lead = 0;
    for (int k = 0; k < self->references; k++) {
        const int chosen = reference_of(self, s, k), chooser = (2 * s + count - chosen) % count;
        lead += self->leads[s * REFERENCES + k] * (reversed[chosen] ? -1 : 1) +
                self->leads[chooser * REFERENCES + k] * (reversed[chooser] ? -1 : 1);
    }
    return lead;
}

/* One sequence at a time, from the last, so that of two that disagree the later one turns. */
static void orient(const strand_test *self, const bool *kept, bool *reversed)
{
    for (int pass = 0; pass < PASSES; pass++)
        for (int s = self->given->count - 1; s >= 0; s--)
            reversed[s] = !kept[s] && summed_lead(self, s, reversed) < -CLEAR_LEAD;
}

/* Close relatives can turn a majority, which is then the strand to keep. */
static void side_with_majority(int count, const bool *kept, bool *reversed)
{
    int turned = 0;
    bool any_kept = false;
    for (int s = 0; s < count; s++) {
        turned += reversed[s];
        any_kept |= kept[s];
    }
    const bool turn_all = !any_kept && 2 * turned + reversed[0] > count;
    for (int s = 0; s < count; s++)
        reversed[s] ^= turn_all;
}

bf_status strands_find(const family *sequences, const bool *kept, workers crew, bool *reversed,
                       bf_error *err)
{
    const int count = sequences->count;
    pool memory = {0};
    strand_test self = {sequences, .references = min_int(count / 2, REFERENCES),
                        .watch = crew.watch, .leads = POOL_NEW(&memory, double, count *REFERENCES)};
    excerpt *middles = POOL_NEW(&memory, excerpt, count);
    bf_status status = memory.failed ? error_memory(err) : BF_OK;
    for (int strand = 0; strand < 2 && status == BF_OK; strand++) {
        for (int s = 0; s < count; s++) {
            const int length = sequences->sequences[s].length,
                      cut = max_int(length - MOST_COMPARED, 0) / 2;
            middles[s] = (excerpt){s, cut, length - cut, strand == 1};
            reversed[s] = false;
        }
        status = family_of_excerpts(&self.middles[strand], sequences, middles, count, err);
    }
    if (status == BF_OK)
        status = parallel_each(count, crew.threads, measure_leads, &self, err);
    if (status == BF_OK) {
        orient(&self, kept, reversed);
        side_with_majority(count, kept, reversed);
    }
    family_free(&self.middles[0]);
    family_free(&self.middles[1]);
    pool_free(&memory);
    return status;
}
