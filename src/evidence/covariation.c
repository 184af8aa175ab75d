#include "evidence/covariation.h"

#include <float.h>
#include <gsl/gsl_pow_int.h>

#include "core/numbers.h"

enum { LEAST_DISTANCE = 4 };

/* These only decide the power; the test is valid whatever they are. */
static const double COMPENSATED = 0.5;     /* of a base pair's changes, on the same edge */
static const double FOR_OTHER_KINDS = 0.1; /* of the errors allowed: for what is no base pair */
static const double EVEN_SHARE = 0.25;     /* of the rest: for all pairs of columns alike */

/* The scores of a tandem repeat, whose units are taken to be 85% identical. A step is 0.4 nats. */
enum { LONGEST_PERIOD = 12, FOR_REPEATING = 3, FOR_DIFFERING = -4, LEAST_REPEAT = 40 };

/* What two columns must hold before and after a double change, for it to count. */
typedef enum { ANY_BASES, BASE_PAIRS, WATSON_CRICK } change_rule;

static bool fits(change_rule rule, int x, int y)
{
    const uint8_t left = (uint8_t)(1U << x), right = (uint8_t)(1U << y);
    return rule == ANY_BASES ||
           (rule == BASE_PAIRS ? masks_can_pair(left, right) : mask_complement(left) == right);
}

static int changes_of(const covariation *self, int column)
{
    return self->past.columns[column].change_count;
}

static void count_cells(const cell_table *table, int column, column_model *model)
{
    double summed = 0;
    for (int row = 0, voice = 0; row < table->rows; row++) {
        const int cell = table->cells[(size_t)column * (size_t)table->rows + row];
        model->shares[cell] += table->weights[row];
        for (summed += table->weights[row]; voice < VOICES && voice + 0.5 < summed * VOICES;
             voice++)
            model->voices[cell] |= UINT64_C(1) << voice;
    }
}

static int commonest_base(const column_model *model)
{
    int best = 0;
    for (int x = 1; x < BASES; x++)
        best = model->shares[x] > model->shares[best] ? x : best;
    return best;
}

/* Finds the stretches in which the consensus repeats itself. `filled` has room for the columns. */
static void mark_repeats(covariation *self, int *filled)
{
    column_model *models = self->models;
    int count = 0;
    for (int c = 0; c < self->columns; c++)
        if (column_is_filled(&models[c]))
            filled[count++] = c;
    for (int period = 1; period <= LONGEST_PERIOD; period++) {
        for (int k = period, score = 0, best = 0, unmarked = 0; k < count; k++) {
            if (score <= 0) {
                score = best = 0;
                unmarked = filled[k - period];
            }
            const bool repeats =
                commonest_base(&models[filled[k]]) == commonest_base(&models[filled[k - period]]);
            score += repeats ? FOR_REPEATING : FOR_DIFFERING;
            for (; score >= max_int(best, LEAST_REPEAT) && unmarked <= filled[k]; unmarked++)
                models[unmarked].is_repeat = true;
            best = max_int(best, score);
            score = score + LEAST_REPEAT > best ? score : 0;
        }
    }
}

/* An edge's length is its changes, over the sum of the rates of the columns that it has. */
static void measure_edges(covariation *self, double *summed_rates)
{
    for (int c = 0; c < self->columns; c++) {
        const column_history *own = &self->past.columns[c];
        int edges = 0;
        for (int node = 0; node < self->past.nodes; node++)
            edges += own->bases[node] < BASES;
        for (int node = 0; node < self->past.nodes; node++)
            summed_rates[node] += own->bases[node] < BASES ? (double)own->change_count / edges : 0;
        for (int k = 0; k < own->change_count; k++)
            self->edge_lengths[own->changes[k].node]++;
    }
    for (int node = 0; node < self->past.nodes; node++)
        self->edge_lengths[node] /= summed_rates[node] > 0 ? summed_rates[node] : 1;
}

/* It saturates, since an edge shows at most one change. */
static double chance_of_change(double rate, double length)
{
    return rate * length / (1 + rate * length);
}

/* Scales each rate until the changes that it leads one to expect are those seen. */
static void fit_rates(const covariation *self, const column_history *own, column_model *model)
{
    const int rounds = 6;
    double seen[BASES] = {0};
    for (int k = 0; k < own->change_count; k++)
        seen[own->changes[k].from]++;
    for (const base_change *change = own->changes; change < own->changes + own->change_count;
         change++) {
        model->target[change->from][change->to] += 1 / seen[change->from];
        model->rate[change->from] = seen[change->from] / self->past.nodes;
    }
    for (int round = 0; round < rounds && own->change_count > 0; round++) {
        double expected[BASES] = {0};
        for (int node = 0; node < self->past.nodes; node++) {
            const int from = own->bases[self->past.parent[node]];
            if (own->bases[node] < BASES)
                expected[from] += chance_of_change(model->rate[from], self->edge_lengths[node]);
        }
        for (int x = 0; x < BASES; x++)
            model->rate[x] *= seen[x] > 0 ? seen[x] / expected[x] : 0;
    }
}

static double share_of(uint64_t voices)
{
    return (double)__builtin_popcountll(voices) / VOICES;
}

static uint64_t voices_of_pair(const uint64_t *a, const uint64_t *b, int x, int y)
{
    return (a[x] & b[y]) | (a[y] & b[x]);
}

pair_shares covariation_shares(const covariation *self, int a, int b)
{
    const uint64_t *left = self->models[a].voices, *right = self->models[b].voices;
    const uint64_t present = ~(left[MISSING] | right[MISSING]);
    pair_shares out = {.gc = share_of(voices_of_pair(left, right, BASE_G, BASE_C)),
                       .au = share_of(voices_of_pair(left, right, BASE_A, BASE_U)),
                       .gu = share_of(voices_of_pair(left, right, BASE_G, BASE_U)),
                       .gapped = share_of(present & (left[GAPPED] | right[GAPPED]))};
    out.mismatched = share_of(present) - out.gc - out.au - out.gu - out.gapped;
    return out;
}

/* How much two columns look like a base pair, whatever their covariation: their neighbours could
 * stack on them, and they change about as often. */
static double plausibility(const covariation *self, int a, int b)
{
    double stacking = 0;
    for (int step = -1; step <= 1; step += 2)
        if (a + step >= 0 && b - step < self->columns)
            stacking += gsl_pow_8(pairing_share(covariation_shares(self, a + step, b - step)));
    const double ratio = (double)changes_of(self, a) / changes_of(self, b);
    return stacking * min_real(ratio, 1 / ratio);
}

static bool is_tested_pair(const covariation *self, int a, int b)
{
    return self->models[a].is_tested && self->models[b].is_tested && b - a >= LEAST_DISTANCE;
}

static void count_tests(covariation *self)
{
    for (int a = 0; a < self->columns; a++) {
        for (int b = a; b < self->columns && self->models[a].is_tested; b++) {
            if (!is_tested_pair(self, a, b))
                continue;
            self->tested_pairs++;
            self->mean_plausibility +=
                (plausibility(self, a, b) - self->mean_plausibility) / self->tested_pairs;
        }
    }
}

bf_status covariation_prepare(const cell_table *table, covariation *out, bf_error *err)
{
    *out = (covariation){.rows = table->rows, .columns = table->columns};
    out->past = history_infer(table, &out->memory);
    out->edge_lengths = POOL_NEW(&out->memory, double, out->past.nodes);
    out->models = POOL_NEW(&out->memory, column_model, table->columns);
    double *summed_rates = POOL_NEW(&out->memory, double, out->past.nodes);
    int *filled = POOL_NEW(&out->memory, int, table->columns);
    if (out->memory.failed)
        return error_memory(err);
    measure_edges(out, summed_rates);
    for (int c = 0; c < table->columns; c++) {
        count_cells(table, c, &out->models[c]);
        fit_rates(out, &out->past.columns[c], &out->models[c]);
    }
    mark_repeats(out, filled);
    for (int c = 0; c < table->columns; c++)
        out->models[c].is_tested = !out->models[c].is_repeat && changes_of(out, c) >= 2;
    count_tests(out);
    return BF_OK;
}

void covariation_free(covariation *self)
{
    pool_free(&self->memory);
}

/* Each change of one column is a trial: has the other changed to match? */
typedef struct {
    const covariation *data;
    int given, other;
    change_rule rule;
    double thinning; /* a factor of each chance */
} trials;

typedef struct {
    double chance; /* of a hit, under the null */
    bool is_hit;
} trial;

static trial trial_at(const trials *self, int k)
{
    const history *past = &self->data->past;
    const base_change change = past->columns[self->given].changes[k];
    const uint8_t *bases = past->columns[self->other].bases;
    const column_model *model = &self->data->models[self->other];
    const int from = bases[past->parent[change.node]], to = bases[change.node];
    if (to == BASES || !fits(self->rule, change.from, from))
        return (trial){0};
    double share = 0;
    for (int y = 0; y < BASES; y++)
        share += fits(self->rule, change.to, y) ? model->target[from][y] : 0;
    return (trial){self->thinning * share *
                       chance_of_change(model->rate[from], self->data->edge_lengths[change.node]),
                   to != from && fits(self->rule, change.to, to)};
}

/* The log odds of a hit, so that one on a short edge counts for more. */
static double weight_of(double chance)
{
    return log1p(COMPENSATED / (1 - COMPENSATED) / chance);
}

/* The tail of the hits' summed weight, by the saddlepoint (Bahadur and Rao 1960). With the cumulant
 * function K and the tilt t at which K'(t) is the score, it is exp(K - t score) / (t sqrt(2 pi
 * K'')). The numerator alone is Chernoff's bound, which holds at any tilt. */
static double log_tail(const trials *self, double score)
{
    const double most_tilt = 3, tolerance = 0.02;
    const int most_rounds = 12;
    double tilt = 1;
    for (int round = 1;; round++) {
        double cumulant = 0, mean = 0, variance = 0;
        for (int k = 0; k < changes_of(self->data, self->given); k++) {
            const double chance = trial_at(self, k).chance;
            if (chance <= 0)
                continue;
            const double weight = weight_of(chance), tilted = chance * exp(tilt * weight);
            const double hit = tilted / (1 - chance + tilted);
            cumulant += log(1 - chance + tilted);
            mean += weight * hit;
            variance += weight * weight * hit * (1 - hit);
        }
        const double step = log(score / mean) * mean / max_real(variance, 1e-12);
        const double next = min_real(max_real(tilt + min_real(step, 1), tilt / 2), most_tilt);
        if (fabs(next - tilt) < tolerance || round == most_rounds)
            return min_real(cumulant - tilt * score, 0) -
                   log(max_real(tilt * sqrt(2 * M_PI * variance), 1));
        tilt = next;
    }
}

typedef struct {
    double score, hits, expected, log_chances;
} outcome;

static outcome run_trials(const trials *self)
{
    outcome out = {0};
    for (int k = 0; k < changes_of(self->data, self->given); k++) {
        const trial one = trial_at(self, k);
        out.expected += one.chance;
        if (one.is_hit) {
            out.hits++;
            out.score += weight_of(one.chance);
            out.log_chances += log(one.chance);
        }
    }
    return out;
}

/* Either column can be taken as given. The two tails estimate the same thing, so their logs are
 * averaged. No tail is less than the chance of the very hits that were seen. */
static double p_value(const covariation *self, int a, int b, change_rule rule, double bound)
{
    const trials both[2] = {{self, a, b, rule, 1}, {self, b, a, rule, 1}};
    const outcome first = run_trials(&both[0]);
    if (first.hits <= first.expected)
        return 1;
    const outcome second = run_trials(&both[1]);
    if ((first.log_chances + second.log_chances) / 2 > log(bound))
        return 1;
    return exp((log_tail(&both[0], first.score) + log_tail(&both[1], second.score)) / 2);
}

double covariation_p_value(const covariation *self, int a, int b)
{
    return p_value(self, a, b, WATSON_CRICK, 1);
}

/* Bonferroni's factor for a base pair, with weights (Genovese, Roeder and Wasserman 2006): the
 * errors that are not shared out evenly go to the pairs that are plausible. */
static double correction(const covariation *self, int a, int b)
{
    const double relative =
        self->mean_plausibility > 0 ? plausibility(self, a, b) / self->mean_plausibility : 1;
    return self->tested_pairs / (1 - FOR_OTHER_KINDS) / (EVEN_SHARE + (1 - EVEN_SHARE) * relative);
}

double covariation_e_value(const covariation *self, int a, int b, double bound)
{
    const double most = max_real(self->tested_pairs, 1);
    if (!is_tested_pair(self, a, b))
        return most;
    const double as_pair = correction(self, a, b), as_other = most / FOR_OTHER_KINDS;
    const double p_as_pair = p_value(self, a, b, BASE_PAIRS, bound / as_pair);
    const double p_as_other = p_value(self, a, b, ANY_BASES, bound / as_other);
    const double least =
        min_real(p_as_pair < 1 ? as_pair * p_as_pair : most, as_other * p_as_other);
    return min_real(max_real(least, DBL_MIN), most);
}

bool covariation_can_tell(const covariation *self, int a, int b)
{
    if (!is_tested_pair(self, a, b))
        return false;
    const bool swap = changes_of(self, b) < changes_of(self, a);
    /* By chance, about half of the double changes of a base pair would make another. */
    const trials any = {self, swap ? b : a, swap ? a : b, ANY_BASES, 0.5};
    double score = 0;
    for (int k = 0; k < changes_of(self, any.given); k++) {
        const double chance = trial_at(&any, k).chance;
        score += chance > 0 ? weight_of(chance) / 2 : 0;
    }
    return score > 0 && exp(log_tail(&any, score)) * self->tested_pairs <= PAIR_SIGNIFICANCE;
}
