#include "align/outliers.h"

#include <math.h>

#include "align/pairwise/pair_hmm.h"
#include "core/alphabet.h"
#include "core/numbers.h"
#include "core/random.h"

enum { WITNESSES = 8, SHUFFLES = 8, MAX_NAMED = 10 };

/* In nats. A lead over the reverse complement that no chance gives; and, for each witness, how far
 * the reverse complement must lead for a warning. */
static const double clear_lead = 12, reversed_lead = 4;
static const double least_deviations = 2; /* above its shuffles, for a related sequence */

typedef enum { RELATED, REVERSED, UNRELATED } verdict;

typedef struct {
    const family *family;
    pair_hmm hmm;
    float odds[MASKS][MASKS];
    uint8_t *altered;
    gsl_rng *rng;
} inquiry;

/* Round figures for sequences that are about 60% identical. */
static void set_scores(inquiry *self)
{
    for (int a = 1; a < MASKS; a++) {
        for (int b = 1; b < MASKS; b++) {
            const bool transition = (a | b) == (MASK_A | MASK_G) || (a | b) == (MASK_C | MASK_U);
            const bool vague = mask_base((uint8_t)a) == BASES || mask_base((uint8_t)b) == BASES;
            self->odds[a][b] = vague ? 1 : a == b ? 2.4F : transition ? 0.7F : 0.45F;
        }
    }
}

/* The log of the summed odds of all alignments. */
static double fit(inquiry *self, const uint8_t *masks, int length, const sequence *witness)
{
    static const gap_factors inner = {{0.02, 0.002}, {0.4, 0.92}}, end = {{0.05, 0.02}, {0.6, 1}};
    pair_hmm *hmm = &self->hmm;
    hmm->length[0] = length;
    hmm->length[1] = witness->length;
    for (int side = 0; side < 2; side++)
        for (int i = 0; i <= hmm->length[side]; i++)
            hmm->gaps[side][i] = i == 0 || i == hmm->length[side] ? end : inner;
    for (int i = 0; i <= length; i++) {
        hmm->low[i] = 0;
        hmm->high[i] = witness->length;
    }
    pair_hmm_lay_out(hmm);
    for (int i = 1; i <= length; i++)
        for (int j = max_int(hmm->low[i], 1); j <= hmm->high[i]; j++)
            pair_hmm_row(hmm, i)[j - hmm->low[i]] = self->odds[masks[i - 1]][witness->masks[j - 1]];
    return pair_hmm_forward(hmm);
}

static int witness_count(const inquiry *self)
{
    return min_int(self->family->count - 1, WITNESSES);
}

/* Other sequences, spread evenly over the input. */
static const sequence *witness_of(const inquiry *self, int s, int k)
{
    const int count = self->family->count;
    return &self->family->sequences[(s + 1 + k * (count - 1) / witness_count(self)) % count];
}

static void reverse_complement(const sequence *from, uint8_t *to)
{
    for (int i = 0; i < from->length; i++) {
        const uint8_t mask = from->masks[from->length - 1 - i];
        to[i] = (uint8_t)((mask & MASK_A) << 3 | (mask & MASK_C) << 1 | (mask & MASK_G) >> 1 |
                          (mask & MASK_U) >> 3);
    }
}

/* Whether the summed fit to the witnesses stands out from that of the same letters shuffled. */
static bool beats_shuffles(inquiry *self, int s, double own_fit)
{
    const sequence *suspect = &self->family->sequences[s];
    double sum = 0, squares = 0;
    for (int round = 0; round < SHUFFLES; round++) {
        for (int i = 0; i < suspect->length; i++) {
            const int other = random_below(self->rng, i + 1);
            self->altered[i] = self->altered[other];
            self->altered[other] = suspect->masks[i];
        }
        double deficit = own_fit;
        for (int k = 0; k < witness_count(self); k++)
            deficit -= fit(self, self->altered, suspect->length, witness_of(self, s, k));
        sum += deficit;
        squares += deficit * deficit;
    }
    const double mean = sum / SHUFFLES;
    const double spread = sqrt(max_real(squares - sum * mean, 0) / (SHUFFLES - 1));
    return mean >= least_deviations * spread - 1e-6;
}

static verdict judge(inquiry *self, int s)
{
    const sequence *suspect = &self->family->sequences[s];
    const int witnesses = witness_count(self);
    double own_fit = 0, lead = 0;
    int against = 0;
    reverse_complement(suspect, self->altered);
    for (int k = 0; k < witnesses; k++) {
        const sequence *witness = witness_of(self, s, k);
        const double forward = fit(self, suspect->masks, suspect->length, witness);
        const double backward = fit(self, self->altered, suspect->length, witness);
        own_fit += forward;
        lead += forward - backward;
        against += backward > forward;
        /* One witness is not enough: it may be reversed as well. */
        if (lead > clear_lead && k + 1 - against >= min_int(2, witnesses) && 2 * against <= k)
            return RELATED;
    }
    if (2 * against > witnesses && -lead > max_real(clear_lead, reversed_lead * witnesses))
        return REVERSED;
    return beats_shuffles(self, s, own_fit) ? RELATED : UNRELATED;
}

bf_status outliers_warn(const family *sequences, const warning_sink *sink, bf_error *err)
{
    pool memory = {0};
    inquiry work = {.family = sequences,
                    .altered = POOL_NEW(&memory, uint8_t, sequences->longest),
                    .rng = random_create(&memory, 1, 0)};
    pair_hmm_init(&work.hmm, sequences->longest, false, &memory);
    set_scores(&work);
    int named = 0;
    /* Of two sequences, the first is taken as the standard. */
    for (int s = sequences->count > 2 ? 0 : 1; s < sequences->count && !memory.failed; s++) {
        const verdict found = judge(&work, s);
        if (found != RELATED && ++named > MAX_NAMED) {
            warn(sink, "further sequences look unrelated or reversed; is this one family?");
            break;
        }
        if (found == REVERSED)
            warn(sink,
                 "'%s' fits the others far better as its reverse complement; check its strand",
                 sequences->sequences[s].name);
        if (found == UNRELATED)
            warn(sink,
                 "'%s' looks unrelated to the others: it fits them hardly better than its own "
                 "letters shuffled",
                 sequences->sequences[s].name);
    }
    const bool failed = memory.failed;
    pool_free(&memory);
    return failed ? error_memory(err) : BF_OK;
}
