#include "align/pairwise/pair_match.h"

#include <math.h>
#include <string.h>

#include "core/numbers.h"

enum { BAND_MARGIN = 6 }; /* in rows and in columns */
static const float match_cutoff = 0.005F, consistency_cutoff = 0.002F, anchor_log_odds = 20;

bool pair_match_init(pair_match *self, const matcher *owner, bool count_gaps)
{
    const int longest = owner->family->longest;
    *self = (pair_match){.matcher = owner, .sums = strip_sums_for(cpu_best_level())};
    pair_hmm_init(&self->hmm, longest, count_gaps, &self->memory);

    self->row_weights = POOL_NEW(&self->memory, float, MATCH_FEATURES *longest);
    return strip_builder_init(&self->strips, longest) && !self->memory.failed;
}

void pair_match_free(pair_match *self)
{
    strip_builder_free(&self->strips);
    pool_free(&self->pair_memory);
    pool_free(&self->memory);
}

/* The consistency transform (Do et al. 2005): a mean over third sequences, in which those that
 * match both confidently count most. With no third sequence, the direct matches stand in. */
static sparse_matrix through_thirds(pair_match *self)
{
    const matcher *all = self->matcher;
    const int a = self->pair->a, b = self->pair->b;
    struct route {
        const sparse_matrix *first, *second;
        double weight;
    } *routes = POOL_NEW(&self->pair_memory, struct route, all->family->count);
    int count = 0;
    double total = 0;
    for (int z = 0; z < all->family->count && routes != NULL; z++) {
        const match_result *first = matcher_result(all, a, z), *second = matcher_result(all, b, z);
        if (first == NULL || second == NULL)
            continue;
        const double weight = all->sequences[z].weight *
                              (first->expected_accuracy * second->expected_accuracy + 1e-3);
        routes[count++] = (struct route){&first->from[a > z], &second->from[z > b], weight};
        total += weight;
    }
    if (count == 0)
        return self->consistency_features[CONSISTENCY_DIRECT];
    for (int i = 0; i < self->hmm.length[0]; i += STRIP) {
        for (int k = 0; k < count; k++)
            strip_add_product(&self->strips, routes[k].first, routes[k].second,
                              (float)(routes[k].weight / total));
        strip_end(&self->strips, consistency_cutoff);
    }
    return strip_finish(&self->strips, self->hmm.length[0], &self->pair_memory);
}

static sparse_matrix blend_consistency(pair_match *self)
{
    const sparse_matrix *direct = &self->consistency_features[CONSISTENCY_DIRECT],
                        *third = &self->consistency_features[CONSISTENCY_THIRD];
    for (int i = 0; i < third->rows; i += STRIP) {
        strip_add(&self->strips, direct, 0.4F);
        strip_add(&self->strips, third, direct->rows > 0 ? 0.6F : 1);
        strip_end(&self->strips, consistency_cutoff);
    }
    return strip_finish(&self->strips, third->rows, &self->pair_memory);
}

static sparse_matrix times_pairs(pair_match *self, const sparse_matrix *matches,
                                 const sparse_matrix *pairs)
{
    for (int i = 0; i < matches->rows; i += STRIP) {
        strip_add_product(&self->strips, matches, pairs, 1);
        strip_end(&self->strips, consistency_cutoff);
    }
    return strip_finish(&self->strips, matches->rows, &self->pair_memory);
}

/* Four-way consistency (Katoh and Toh 2008): for (i, j) near the band, the sum over k and l of
 * P(i pairs with k) P(k matches l) P(l pairs with j), with k and l on the same side. */
static sparse_matrix through_partners(pair_match *self, const sparse_matrix *matches,
                                      const pairing *a, const pairing *b)
{
    const sparse_matrix later = times_pairs(self, matches, &b->up);
    const sparse_matrix earlier = times_pairs(self, matches, &b->down);
    for (int i = 0; i < matches->rows && !self->pair_memory.failed; i += STRIP) {
        strip_add_product(&self->strips, &a->down, &later, 1);
        strip_add_product(&self->strips, &a->up, &earlier, 1);
        strip_end_within(&self->strips, consistency_cutoff / 2, self->hmm.low[i + 1] - 1,
                         self->hmm.high[min_int(i + STRIP, matches->rows)]);
    }
    return strip_finish(&self->strips, matches->rows, &self->pair_memory);
}

/* Around the likely matches; everything if there are none. */
static void lay_band(pair_hmm *hmm, const sparse_matrix *likely)
{
    const int rows = hmm->length[0], columns = hmm->length[1];
    const int margin = BAND_MARGIN;
    const bool open = sparse_entries(likely) == 0;
    for (int i = 0; i <= rows; i++) {
        hmm->low[i] = open ? 0 : columns;
        hmm->high[i] = open ? columns : 0;
    }
    for (int i = 0; i < likely->rows; i++) {
        if (likely->start[i] == likely->start[i + 1])
            continue;
        const int first = likely->column[likely->start[i]] + 1;
        const int last = likely->column[likely->start[i + 1] - 1] + 1;
        int *low = &hmm->low[min_int(rows, i + 1 + margin)];
        int *high = &hmm->high[max_int(0, i + 1 - margin)];
        *low = clamp_int(first - margin, 0, *low);
        *high = clamp_int(last + margin, *high, columns);
    }
    pair_hmm_lay_out(hmm);
}

bool pair_match_prepare(pair_match *self, const comparison *pair)
{
    const matcher *all = self->matcher;
    const matched_sequence *a = &all->sequences[pair->a], *b = &all->sequences[pair->b];
    pool_free(&self->pair_memory);
    self->pair = pair;
    self->hmm.length[0] = all->family->sequences[pair->a].length;
    self->hmm.length[1] = all->family->sequences[pair->b].length;
    self->closeness = pair->now.from[0].rows > 0 ? (pair->now.identity - 0.65) / 0.2 : 0;
    self->closeness = max_real(-1.5, min_real(self->closeness, 1.5));
    self->consistency_features[CONSISTENCY_DIRECT] = pair->now.from[0];
    self->consistency_features[CONSISTENCY_THIRD] = through_thirds(self);
    const sparse_matrix likely = blend_consistency(self);
    lay_band(&self->hmm, &likely);
    for (int view = 0; view < PAIRINGS; view++)
        self->consistency_features[CONSISTENCY_PARTNERS + view] =
            through_partners(self, &likely, &a->pairings[view], &b->pairings[view]);
    return !self->pair_memory.failed;
}

/* Subtracting one offset for every residue changes no probability. This one keeps gap scores from
 * growing with length, which would carry a long row of the HMM out of range. */
static double residue_offset(const match_weights *weights)
{
    double offset = -INFINITY;
    for (int class = 0; class < GAP_CLASSES; class ++)
        offset = fmax(offset,
                      fmax(weights->gaps[GAP_EXTEND][class], weights->gaps[GAP_END_EXTEND][class]));
    return offset;
}

static void set_gaps(gap_factors *gaps, const matched_sequence *gapped, int length,
                     const match_weights *weights, double offset)
{
    for (int class = 0; class < GAP_CLASSES; class ++) {
        const double extend = exp(weights->gaps[GAP_EXTEND][class] - offset);
        for (int i = 1; i < length; i++) {
            gaps[i].open[class] =
                exp(weights->gaps[GAP_OPEN][class] - offset +
                    weights->gaps[GAP_OPEN_IN_HELIX][class] * gapped->in_helix[i]);
            gaps[i].extend[class] = extend;
        }
        gaps[0].open[class] = exp(weights->gaps[GAP_END_OPEN][class] - offset);
        gaps[0].extend[class] = exp(weights->gaps[GAP_END_EXTEND][class] - offset);
    }
    gaps[length] = gaps[0];
}

/* Rows of whole vectors, unrolled so that a residue's sums stay in registers. */
static void weigh_rows(pair_match *self, const matched_sequence *a, const match_weights *weights)
{
    enum { PADDED = (MATCH_FEATURES + 3) / 4 * 4 };
    float form[MATCH_FEATURES][PADDED] = {0};
    for (int k = 0; k < MATCH_FEATURES; k++)
        for (int l = 0; l < MATCH_FEATURES; l++)
            form[k][l] = (float)weights->match_features[k][l];
    for (int i = 0; i < self->hmm.length[0]; i++) {
        float sum[PADDED] = {0};
        for (int k = 0; k < MATCH_FEATURES; k++) {
            const float feature = a->match_features[k * a->stride + i];
#pragma GCC unroll 9
            for (int l = 0; l < PADDED; l++)
                sum[l] += feature * form[k][l];
        }
        memcpy(self->row_weights + i * MATCH_FEATURES, sum, MATCH_FEATURES * sizeof *sum);
    }
}

void consistency_powers(float consistency, float powers[CONSISTENCY_POWERS])
{
    powers[0] = consistency;
    powers[1] = sqrtf(consistency);
    powers[2] = sqrtf(powers[1]);
}

/* `scores` is for residue i of a against `count` residues of b, from `first` on. */
static void add_consistency(const pair_match *self, const match_weights *weights, int i, int first,
                            int count, float *scores)
{
    for (int c = 0; c < CONSISTENCY_FEATURES; c++) {
        const sparse_matrix *consistency = &self->consistency_features[c];
        if (consistency->rows == 0)
            continue;
        for (int k = consistency->start[i]; k < consistency->start[i + 1]; k++) {
            const int place = consistency->column[k] - first;
            if (place < 0 || place >= count)
                continue;
            float powers[CONSISTENCY_POWERS];
            consistency_powers(consistency->value[k], powers);
            for (int p = 0; p < CONSISTENCY_POWERS; p++)
                scores[place] += (float)weights->consistency_features[c][p] * powers[p];
        }
    }
}

static void add_anchors(const pair_match *self, int i, int first, int count, float *scores)
{
    const int *of_a = knowledge_of(self->matcher->knowledge, self->pair->a)->anchor;
    const int *of_b = knowledge_of(self->matcher->knowledge, self->pair->b)->anchor;
    for (int k = 0; of_a != NULL && of_b != NULL && of_a[i] >= 0 && k < count; k++)
        if (of_b[first + k] == of_a[i])
            scores[k] += anchor_log_odds;
}

void pair_match_score(pair_match *self, const round_weights *weights)
{
    const matched_sequence *a = &self->matcher->sequences[self->pair->a];
    const matched_sequence *b = &self->matcher->sequences[self->pair->b];
    pair_hmm *hmm = &self->hmm;
    match_weights here;
    round_weights_at(weights, self->closeness, &here);
    const double offset = residue_offset(&here);
    here.match_features[FEATURE_ONE][FEATURE_ONE] -= 2 * offset;
    for (int class = 0; class < GAP_CLASSES; class ++)
        here.gaps[GAP_END_OPEN][class] +=
            self->matcher->flushness * here.gaps[GAP_END_OPEN_IF_FLUSH][class];
    set_gaps(hmm->gaps[0], a, hmm->length[0], &here, offset);
    set_gaps(hmm->gaps[1], b, hmm->length[1], &here, offset);
    weigh_rows(self, a, &here);
    for (int i = 0; i < hmm->length[0]; i++) {
        const int low = hmm->low[i + 1], first = max_int(low, 1) - 1;
        const int count = hmm->high[i + 1] - first;
        float *scores = pair_hmm_row(hmm, i + 1) + (low == 0);
        memset(scores, 0, (size_t)round_up(count, STRIP) * sizeof *scores);
        add_consistency(self, &here, i, first, count, scores);
        add_anchors(self, i, first, count, scores);
        self->sums->exp_weighted(scores, count, b->match_features + first, b->stride,
                                 self->row_weights + i * MATCH_FEATURES, MATCH_FEATURES);
    }
}

bool pair_match_collect(pair_match *self, match_result *out)
{
    const pair_hmm *hmm = &self->hmm;
    const uint8_t *a = self->matcher->family->sequences[self->pair->a].masks;
    const uint8_t *b = self->matcher->family->sequences[self->pair->b].masks;
    sparse_builder matches = {0};
    double matched = 0, equal = 0, sure = 0;
    for (int i = 0; i < hmm->length[0]; i++) {
        const int low = hmm->low[i + 1];
        const float *row = pair_hmm_row(hmm, i + 1);
        for (int j = max_int(low, 1) - 1; j < hmm->high[i + 1]; j++) {
            const float probability = row[j + 1 - low];
            if (probability < match_cutoff)
                continue;
            sparse_add(&matches, i, j, probability);
            sure += probability * probability;
            if (mask_base(a[i]) < BASES && mask_base(b[j]) < BASES) {
                matched += probability;
                equal += a[i] == b[j] ? probability : 0;
            }
        }
    }
    *out = (match_result){.identity = matched > 0 ? equal / matched : 1.0 / BASES,
                          .expected_accuracy = sure / min_int(hmm->length[0], hmm->length[1])};
    out->from[0] = sparse_finish(&matches, hmm->length[0], &out->memory);
    return !out->memory.failed;
}
