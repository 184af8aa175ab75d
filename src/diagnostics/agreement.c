#include "diagnostics/agreement.h"

#include <gsl/gsl_statistics_double.h>
#include <math.h>

#include "core/numbers.h"
#include "diagnostics/run_frequencies.h"

static const double NOTABLE_SPLIT = 0.1;

typedef struct {
    double difference; /* sum |p - q| */
    double total;      /* sum (p + q) */
} distance;

static double disagreement(distance d)
{
    return d.total > 0 ? d.difference / d.total : 0;
}

static void add_distance(distance *sum, distance part)
{
    sum->difference += part.difference;
    sum->total += part.total;
}

/* One table of counts in each of two runs. */
typedef struct {
    const sparse_counts *a, *b;
    double a_samples, b_samples;
} table_pair;

static distance rows_distance(table_pair tables, int first, int rows)
{
    distance sum = {0};
    for (int row = first; row < first + rows; row++) {
        int only_in_b = sparse_counts_row_total(tables.b, row);
        sum.total += only_in_b / tables.b_samples;
        for (const count_entry *entry = sparse_counts_first(tables.a, row); entry != NULL;
             entry = sparse_counts_next(tables.a, entry)) {
            const int in_b = sparse_counts_at(tables.b, row, entry->column);
            sum.difference += fabs(entry->count / tables.a_samples - in_b / tables.b_samples);
            sum.total += entry->count / tables.a_samples;
            only_in_b -= in_b;
        }
        sum.difference += only_in_b / tables.b_samples;
    }
    return sum;
}

static distance pair_distance(const tally *a, const tally *b)
{
    const table_pair tables = {&a->pairs, &b->pairs, a->samples, b->samples};
    return rows_distance(tables, 0, a->pairs.rows);
}

/* Also adds the distance of each link to both of its sequences. */
static distance match_distance(const tally *a, const tally *b, distance *by_sequence)
{
    const table_pair tables = {&a->matches, &b->matches, a->samples, b->samples};
    distance all = {0};
    for (int k = 0; k < a->link_count; k++) {
        const tally_link link = a->links[k];
        const distance part =
            rows_distance(tables, link.first_row, a->family->sequences[link.a].length);
        add_distance(&all, part);
        add_distance(&by_sequence[link.a], part);
        add_distance(&by_sequence[link.b], part);
    }
    return all;
}

static double pair_frequency(const tally *run, int s, int i, int j)
{
    if (i >= j)
        return 0;
    return (double)sparse_counts_at(&run->pairs, run->first_row[s] + i, j) / run->samples;
}

/* The stack from (i, j) inward that `more` favours over `less`, with sums for `low` and `high`.
 * Ends where the runs nearly agree would only blur the means, hence the margin. */
static disputed_helix favoured_stack(const tally *more, const tally *less, int s, int i, int j)
{
    const double margin = (pair_frequency(more, s, i, j) - pair_frequency(less, s, i, j)) / 2;
    disputed_helix helix = {.sequence = s, .i = i, .j = j};
    for (; margin > 0; helix.length++, i++, j--) {
        const double high = pair_frequency(more, s, i, j);
        const double low = pair_frequency(less, s, i, j);
        if (high - low <= margin)
            break;
        helix.high += high;
        helix.low += low;
    }
    return helix;
}

/* `worst` holds sums, not yet means. */
static void find_favoured_helix(const tally *more, const tally *less, disputed_helix *worst)
{
    for (int s = 0; s < more->family->count; s++) {
        for (int i = 0; i < more->family->sequences[s].length; i++) {
            for (const count_entry *entry =
                     sparse_counts_first(&more->pairs, more->first_row[s] + i);
                 entry != NULL; entry = sparse_counts_next(&more->pairs, entry)) {
                const disputed_helix helix = favoured_stack(more, less, s, i, entry->column);
                /* Squared, so that a short helix with a large difference beats a long one with a
                 * small difference. */
                const double gap = helix.high - helix.low;
                const double worst_gap = worst->high - worst->low;
                if (gap * gap * max_int(worst->length, 1) > worst_gap * worst_gap * helix.length)
                    *worst = helix;
            }
        }
    }
}

static disputed_helix worst_helix(const tally *a, const tally *b)
{
    disputed_helix worst = {0};
    find_favoured_helix(a, b, &worst);
    find_favoured_helix(b, a, &worst);
    worst.high /= max_int(worst.length, 1);
    worst.low /= max_int(worst.length, 1);
    return worst;
}

/* Overwrites `by_sequence`. */
static void name_worst_sequences(distance *by_sequence, int count, agreement *out)
{
    while (out->sequence_count < WORST_SEQUENCES) {
        disputed_sequence worst = {0};
        for (int s = 0; s < count; s++)
            if (disagreement(by_sequence[s]) > worst.disagreement)
                worst = (disputed_sequence){s, disagreement(by_sequence[s])};
        if (worst.disagreement == 0)
            return;
        out->sequences[out->sequence_count++] = worst;
        by_sequence[worst.sequence] = (distance){0};
    }
}

static void measure_splits(const tally *const *runs, int count, pool *memory, agreement *out)
{
    size_t splits;
    const double *frequencies =
        run_frequencies(runs, count, FEATURE_SPLITS, NOTABLE_SPLIT, memory, &splits);
    for (size_t k = 0; frequencies != NULL && k < splits; k++) {
        const double spread = gsl_stats_sd(frequencies + k * (size_t)count, 1, (size_t)count);
        out->mean_split_spread += spread;
        out->max_split_spread = max_real(out->max_split_spread, spread);
    }
    out->split_count = (int)splits;
    out->mean_split_spread /= max_int(out->split_count, 1);
}

bf_status agreement_measure(const tally *const *runs, int count, agreement *out, bf_error *err)
{
    const int sequences = runs[0]->family->count;
    const double choices = count * (count - 1) / 2.0;
    pool memory = {0};
    distance *by_sequence = POOL_NEW(&memory, distance, sequences);
    *out = (agreement){0};
    if (by_sequence == NULL)
        return error_memory(err);

    const tally *apart[2] = {runs[0], runs[1]};
    for (int a = 0; a < count; a++) {
        for (int b = a + 1; b < count; b++) {
            const distance pairs = pair_distance(runs[a], runs[b]);
            if (disagreement(pairs) >= out->pairs) {
                out->pairs = disagreement(pairs);
                apart[0] = runs[a];
                apart[1] = runs[b];
            }
            const double matches = disagreement(match_distance(runs[a], runs[b], by_sequence));
            out->matches = max_real(out->matches, matches);
            out->mean_pairs += disagreement(pairs) / choices;
            out->mean_matches += matches / choices;
        }
    }
    out->helix = worst_helix(apart[0], apart[1]);
    name_worst_sequences(by_sequence, sequences, out);
    measure_splits(runs, count, &memory, out);
    return pool_finish(&memory, BF_OK, err);
}
