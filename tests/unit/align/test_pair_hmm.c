/* The pair HMM against a list of all alignments. */
#include <math.h>

#include "align/pairwise/pair_hmm.h"
#include "support/format_checks.h"

enum { ROWS = 4, COLUMNS = 5 };

static float odds_of(int i, int j)
{
    return (float)(1.2 + sin(7 * i + j * j));
}

static gap_factors gaps_at(int side, int boundary)
{
    return (gap_factors){{0.3 + 0.1 * side, 0.02 * (boundary + 1)}, {0.4, 0.9 - 0.05 * boundary}};
}

static double gap_weight(int side, int boundary, int length)
{
    const gap_factors gap = gaps_at(side, boundary);
    double sum = 0;
    for (int class = 0; class < GAP_CLASSES; class ++)
        sum += gap.open[class] * pow(gap.extend[class], length - 1);
    return length == 0 ? 1 : sum;
}

/* The summed weight of all ways on from a match at (i, j), without the match `barred`. */
static double list_from(int i, int j, const int barred[2])
{
    double sum = gap_weight(1, j, ROWS - i) * gap_weight(0, ROWS, COLUMNS - j);
    for (int k = i + 1; k <= ROWS; k++)
        for (int l = j + 1; l <= COLUMNS; l++)
            if (k != barred[0] || l != barred[1])
                sum += gap_weight(1, j, k - i - 1) * gap_weight(0, k - 1, l - j - 1) *
                       odds_of(k, l) * list_from(k, l, barred);
    return sum;
}

static void set_up(pair_hmm *hmm, int rows, int columns, int reach, pool *memory)
{
    pair_hmm_init(hmm, max_int(rows, columns), rows == ROWS, memory);
    hmm->length[0] = rows;
    hmm->length[1] = columns;
    for (int i = 0; i <= rows; i++) {
        hmm->low[i] = clamp_int(i - reach, 0, columns);
        hmm->high[i] = min_int(i + reach, columns);
    }
    pair_hmm_lay_out(hmm);
}

typedef double runner(pair_hmm *);

static double run_small(runner *run, pair_hmm *hmm, int reach, pool *memory)
{
    set_up(hmm, ROWS, COLUMNS, reach, memory);
    for (int side = 0; side < 2; side++)
        for (int i = 0; i <= hmm->length[side]; i++)
            hmm->gaps[side][i] = gaps_at(side, i);
    for (int i = 0; i <= ROWS; i++)
        for (int j = hmm->low[i]; j <= hmm->high[i]; j++)
            pair_hmm_row(hmm, i)[j - hmm->low[i]] = odds_of(i, j);
    return run(hmm);
}

static void sums_and_probabilities_are_exact(void **unused)
{
    pool memory = {0};
    pair_hmm hmm;
    (void)unused;
    const double total = list_from(0, 0, (int[]){0, 0});
    assert_true(fabs(run_small(pair_hmm_run, &hmm, COLUMNS, &memory) - log(total)) < 1e-12);
    for (int i = 1; i <= ROWS; i++)
        for (int j = 1; j <= COLUMNS; j++)
            assert_float_equal(pair_hmm_row(&hmm, i)[j],
                               (1 - list_from(0, 0, (int[]){i, j}) / total), 1e-6);
    pool_free(&memory);
}

static gap_factors skip_of(int row)
{
    return (gap_factors){{0.5 + 0.2 * row, 1.5}, {1.3 - 0.1 * row, 0.8}};
}

/* For leaving out the rows after `from` and before `to`, at boundary j of the columns. */
static double skip_weight(int from, int to, int j)
{
    per_class weight = gaps_at(1, j).open * skip_of(from + 1).open;
    for (int row = from + 2; row < to; row++)
        weight *= gaps_at(1, j).extend * skip_of(row).extend;
    return to == from + 1 ? 1 : both_classes(weight);
}

static const double AT_EDGE = 0.3;

static double by_row(int side, int i)
{
    return 0.1 + 0.2 * side + 0.05 * i;
}

static double by_diagonal(int side, int diagonal)
{
    return 1.1 + cos(side + 2 * diagonal);
}

static double end_weight(int side, int i, int j)
{
    return by_row(side, i) * by_diagonal(side, j - i) +
           (j == (side == 0 ? 1 : COLUMNS) ? AT_EDGE : 0);
}

/* The summed weights of all local alignments, and of those with each match, first and last one. */
typedef struct {
    double total, matches[ROWS + 1][COLUMNS + 1];
    double first[2][COLUMNS], last[2][COLUMNS];
} local_sums;

/* Adds the alignments that go on from a match at (i, j), and returns their summed weight. `before`
 * is the weight of what leads up to that match. */
static double list_locally_from(int i, int j, double before, local_sums *sums)
{
    const double reached = before * odds_of(i, j);
    double sum = reached * end_weight(1, i, j);
    sums->last[0][i - 1] += sum;
    sums->last[1][j - 1] += sum;
    for (int k = i + 1; k <= ROWS; k++)
        for (int l = j + 1; l <= COLUMNS; l++)
            sum += list_locally_from(
                k, l, reached * skip_weight(i, k, j) * gap_weight(0, k - 1, l - j - 1), sums);
    sums->matches[i][j] += sum;
    return sum;
}

static local_sums list_locally(void)
{
    local_sums sums = {0};
    for (int i = 1; i <= ROWS; i++) {
        for (int j = 1; j <= COLUMNS; j++) {
            const double sum = list_locally_from(i, j, end_weight(0, i, j), &sums);
            sums.first[0][i - 1] += sum;
            sums.first[1][j - 1] += sum;
            sums.total += sum;
        }
    }
    return sums;
}

static double score_locally(pair_hmm *hmm)
{
    static gap_factors skips[ROWS + 1];
    hmm->is_local = true;
    hmm->skips = skips;
    hmm->ends.at_edge = AT_EDGE;
    for (int side = 0; side < 2; side++) {
        for (int i = 1; i <= ROWS; i++) {
            skips[i] = skip_of(i);
            hmm->ends.by_row[side][i] = by_row(side, i);
        }
        for (int diagonal = -ROWS; diagonal <= COLUMNS; diagonal++)
            hmm->ends.by_diagonal[side][diagonal + ROWS] = by_diagonal(side, diagonal);
    }
    return pair_hmm_forward(hmm);
}

static void local_sums_and_ends_are_exact(void **unused)
{
    pool memory = {0};
    pair_hmm hmm;
    (void)unused;
    const local_sums exact = list_locally();
    assert_true(fabs(run_small(score_locally, &hmm, COLUMNS, &memory) - log(exact.total)) < 1e-12);
    assert_true(fabs(pair_hmm_run(&hmm) - log(exact.total)) < 1e-12);
    for (int i = 1; i <= ROWS; i++)
        for (int j = 1; j <= COLUMNS; j++)
            assert_float_equal(pair_hmm_row(&hmm, i)[j], (exact.matches[i][j] / exact.total), 1e-6);
    for (int side = 0; side < 2; side++) {
        for (int i = 0; i < hmm.length[side]; i++) {
            assert_true(fabs(hmm.ends.first[side][i] - exact.first[side][i] / exact.total) < 1e-9);
            assert_true(fabs(hmm.ends.last[side][i] - exact.last[side][i] / exact.total) < 1e-9);
        }
    }
    pool_free(&memory);
}

static void each_residue_is_matched_or_in_a_gap_whatever_the_band(void **unused)
{
    (void)unused;
    for (int reach = 0; reach <= COLUMNS; reach++) {
        pool memory = {0};
        pair_hmm hmm;
        run_small(pair_hmm_run, &hmm, reach, &memory);
        double matches = 0;
        for (int i = 1; i <= ROWS; i++)
            for (int j = max_int(hmm.low[i], 1); j <= hmm.high[i]; j++)
                matches += pair_hmm_row(&hmm, i)[j - hmm.low[i]];
        for (int side = 0; side < 2; side++) {
            per_class sites = {0};
            for (int i = 0; i <= hmm.length[side]; i++)
                sites += hmm.gap_counts[side][i].open + hmm.gap_counts[side][i].extend;
            assert_float_equal((matches + sites[0] + sites[1]), hmm.length[1 - side], 1e-5);
        }
        pool_free(&memory);
    }
}

static void a_scale_for_each_cell_changes_nothing_within_range(void **unused)
{
    (void)unused;
    for (int reach = 0; reach <= COLUMNS; reach++) {
        pool memory = {0};
        pair_hmm fast, wide;
        const double log_total = run_small(pair_hmm_run, &fast, reach, &memory);
        assert_false(fast.out_of_range);
        assert_true(fabs(run_small(pair_hmm_run_wide, &wide, reach, &memory) - log_total) < 1e-12);
        for (int i = 1; i <= ROWS; i++)
            for (int k = 0; k <= fast.high[i] - fast.low[i]; k++)
                assert_float_equal(pair_hmm_row(&wide, i)[k], pair_hmm_row(&fast, i)[k], 1e-6);
        pool_free(&memory);
    }
}

static void a_huge_band_becomes_a_strip(void **unused)
{
    enum { LONG = 9000, LONGER = 12000 };
    pool memory = {0};
    pair_hmm hmm;
    (void)unused;
    set_up(&hmm, LONG, LONGER, LONGER, &memory);
    assert_in_range(hmm.offset[LONG] + LONGER - hmm.low[LONG], HMM_MAX_CELLS / 2, HMM_MAX_CELLS);
    assert_in_range(LONGER / 2, hmm.low[LONG / 2], hmm.high[LONG / 2]);
    pool_free(&memory);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(sums_and_probabilities_are_exact),
        cmocka_unit_test(local_sums_and_ends_are_exact),
        cmocka_unit_test(each_residue_is_matched_or_in_a_gap_whatever_the_band),
        cmocka_unit_test(a_scale_for_each_cell_changes_nothing_within_range),
        cmocka_unit_test(a_huge_band_becomes_a_strip),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
