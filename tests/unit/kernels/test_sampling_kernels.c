/* The kernels behind the page, realign and rows moves: each build against plain arithmetic. */
#include <math.h>
#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>
#include <string.h>

#include <cmocka.h>

#include "core/random.h"
#include "kernels/sampling.h"

enum { SIZE = 48 };

static void fill(gsl_rng *rng, float *values, int count, double low, double high)
{
    for (int k = 0; k < count; k++)
        values[k] = (float)(low + (high - low) * random_unit(rng));
}

static void assert_near(double found, double expected)
{
    if (!(fabs(found - expected) <= 2e-5 * fmax(fabs(expected), 1e-30)))
        fail_msg("%.9g is not %.9g", found, expected);
}

static void check_exponentials(const sampling_kernels *kernels, gsl_rng *rng)
{
    float logs[SIZE];
    float bounded[SIZE];
    double weights[SIZE];
    fill(rng, logs, SIZE, -60, 30);
    logs[3] = -INFINITY;
    logs[5] = 31;
    memcpy(bounded, logs, sizeof logs);
    kernels->exp_in_place(bounded, SIZE, 0.5F);
    float back[SIZE];
    memcpy(back, bounded, sizeof back);
    kernels->log_in_place(back, SIZE);
    for (int k = 0; k < SIZE; k++)
        assert_float_equal(back[k], logf(bounded[k]), 1e-5);
    kernels->exp_from_top(logs, SIZE, 0.5F, weights);
    for (int k = 0; k < SIZE; k++) {
        assert_near(bounded[k], exp(fmax(0.5 * logs[k], -20)));
        assert_near(weights[k], exp(0.5 * (logs[k] - 31)));
    }
}

static void check_products(const sampling_kernels *kernels, gsl_rng *rng)
{
    double a[2][4] = {{1, 2, random_unit(rng)}, {3, 0, 5}};
    double b[3][8] = {{1, 2, 3, 4, 5}, {random_unit(rng), 1, 0, 1, 0}, {2, 2, 2, 2, 9}};
    double out[2][8];
    kernels->multiply(a[0], b[0], 2, 3, 5, out[0]);
    for (int r = 0; r < 2; r++)
        for (int c = 0; c < 8; c++)
            assert_near(out[r][c],
                        (a[r][0] * b[0][c] + a[r][1] * b[1][c] + a[r][2] * b[2][c]) / 60);

    double some[7] = {0, 1, 2, 3, 4, 5, 6};
    double none[7] = {1, 1, 1, 1, 1, 1, 2};
    double all[7];
    kernels->add_scaled(some, none, 1, 7);
    assert_near(kernels->sum_and_peak(some, none, all, 7), 10);
    for (int k = 0; k < 7; k++)
        assert_near(all[k], k < 6 ? k + 2 : 10);
}

/* Two items a side. The posterior of a cell follows from listing the paths by hand. */
static void check_band(const sampling_kernels *kernels, gsl_rng *rng)
{
    enum { WIDTH = FLOAT_BLOCK, ROOM = 3 * FLOAT_BLOCK };
    float cells[3][5][WIDTH] = {{{1}}};
    float table[2][WIDTH];
    float ones[ROOM] = {1, 1, 1};
    const float zeros[ROOM] = {0};
    float carried[8][ROOM] = {{0}};
    const float features[2][2] = {{1, 0}, {0, 1}};
    const float message[2] = {0.5F, 0.5F};
    const float alone = 0.3F;
    const float run = 0.2F;
    fill(rng, table[0], 2 * WIDTH, 0.5, 1.5);
    band_row rows[3];
    for (int i = 0; i < 3; i++) {
        rows[i] = (band_row){0,           WIDTH,       1,          2,   0,           i > 0 ? 2 : -1,
                             alone,       alone,       run,        run, cells[i][0], cells[i][1],
                             cells[i][2], cells[i][3], cells[i][4]};
        const band_emission emission = {features[i / 2], table[0], 2,     message, table[0], 2,
                                        WIDTH,           2,        zeros, 0.25F,   0.5F};
        if (i > 0)
            kernels->band_emit(&emission, &rows[i]);
    }
    assert_near(rows[2].match[1],
                exp(0.5 * (table[1][1] + 2 * log((table[0][1] + table[1][1]) / 2.0) + 0.25)));

    const band_columns columns = {ones, ones, ones, ones};
    band_carry carries[4];
    for (size_t k = 0; k < 4; k++)
        carries[k] = (band_carry){carried[2 * k] + 1, carried[2 * k + 1] + 1};
    carries[0].other[-1] = 1;
    for (int i = 0; i < 3; i++)
        kernels->band_forward(&rows[i], &columns, carries[i], carries[i + 1], 1);
    memset(carried, 0, sizeof carried);
    carries[0].other[3] = 1;
    for (int i = 2; i > 0; i--)
        kernels->band_backward(&rows[i], &rows[2], &columns, carries[2 - i], carries[3 - i], 1);

    const double apart = alone * run;
    const float *first = rows[1].match;
    const float *second = rows[2].match;
    const double total = first[1] * second[2] + 2 * apart * (first[1] + second[2]) +
                         apart * (first[2] + second[1]) + 6 * apart * apart;
    assert_near(rows[1].matched[1], first[1] * (second[2] + 2 * apart));
    double sum = 0;
    for (int j = 0; j < 3; j++)
        sum += rows[1].matched[j] + rows[1].alone[j];
    assert_near(sum, total);

    /* Item 1 may stand alone after 0, 1 or 2 items, or match item 1 or 2. */
    int chosen[5];
    assert_int_equal(kernels->band_choose(&rows[1], 0, 5, chosen), 5);
    assert_memory_equal(chosen, ((int[]){0, 2, 3, 4, 5}), sizeof chosen);
    assert_int_equal(kernels->band_choose(&rows[1], 0, 1, chosen), 1);
    assert_int_equal(chosen[0], 3);
}

enum { ROW_ITEMS = 5, ROW_RESIDUES = 19, ROW_STRIDE = 24 };

static double plain_step(const row_stretch *stretch, double sums[ROW_STATES][ROW_STRIDE], int item,
                         int to, int lane)
{
    const bool at_end = lane == 0 || lane == ROW_RESIDUES;
    double sum = 0;
    for (int from = 0; lane >= 0 && from < ROW_STATES; from++) {
        const bool goes_on = to == ROW_INSERTION && from == ROW_INSERTION;
        sum += sums[from][lane] *
               (at_end && !goes_on ? stretch->outer : stretch->inner)[item][to][from];
    }
    return sum;
}

static double plain_match(const row_stretch *stretch, int item, int lane)
{
    const item_matches *scores = &stretch->matches[item];
    double sum = scores->paired[lane] + scores->features[RESIDUE_ROWS];
    for (int f = 0; f < RESIDUE_ROWS; f++)
        sum += scores->features[f] * stretch->residue_table[f * stretch->table_stride + lane - 1];
    return exp(stretch->power * (sum + (item == 2 && lane == 10 ? 0.5 : 0)));
}

/* A whole sequence against five items, of which the second has support for the tenth residue. */
static void check_row_sums(const sampling_kernels *kernels, gsl_rng *rng)
{
    pool memory = {0};
    const sparse_matrix matrix = {1, (int[]){0, 1}, (int16_t[]){9}, (float[]){0.5F}};
    padded_rows support = padded_rows_create(&matrix, &memory);
    padded_rows_fill(&support, &matrix);
    float table[RESIDUE_ROWS * ROW_STRIDE + 1], paired[ROW_STRIDE];
    float found[ROW_ITEMS + 1][ROW_ARRAYS][ROW_STRIDE];
    item_factors factors[2][ROW_ITEMS + 1];
    item_matches matches[ROW_ITEMS + 1];
    fill(rng, table, COUNT_OF(table), 0, 1);
    fill(rng, paired, ROW_STRIDE, -1, 1);
    for (int t = 0; t <= ROW_ITEMS; t++) {
        matches[t] = (item_matches){.positions = {t == 2 ? 0 : -1}, .paired = paired};
        fill(rng, matches[t].features, ITEM_FEATURES, -1, 1);
        for (int k = 0; k < 2 * ROW_STATES; k++)
            fill(rng, factors[k % 2][t][k / 2], ROW_STATES, 0.3, 1);
    }
    const row_stretch stretch = {.items = ROW_ITEMS,
                                 .start = ROW_MATCH,
                                 .residues = ROW_RESIDUES,
                                 .length = ROW_RESIDUES,
                                 .stride = ROW_STRIDE,
                                 .matches = matches,
                                 .residue_table = table + 1,
                                 .table_stride = ROW_STRIDE,
                                 .supports = {&support},
                                 .link_count = 1,
                                 .power = 0.7F,
                                 .inner = factors[0],
                                 .outer = factors[1],
                                 .sums = (float *)found};
    kernels->row_sums(&stretch);

    double sums[ROW_ITEMS + 1][ROW_STATES][ROW_STRIDE] = {{{1}}};
    for (int t = 0; t <= ROW_ITEMS; t++) {
        for (int k = 0; k <= ROW_RESIDUES; k++) {
            if (t > 0 && k > 0)
                sums[t][ROW_MATCH][k] = plain_step(&stretch, sums[t - 1], t, ROW_MATCH, k - 1) *
                                        plain_match(&stretch, t, k);
            if (t > 0)
                sums[t][ROW_GAP][k] = plain_step(&stretch, sums[t - 1], t, ROW_GAP, k);
            sums[t][ROW_INSERTION][k] = plain_step(&stretch, sums[t], t, ROW_INSERTION, k - 1);
        }
        const double scale = found[t][ROW_INSERTION][10] / sums[t][ROW_INSERTION][10];
        for (int state = 0; state < ROW_STATES; state++)
            for (int k = 0; k < ROW_STRIDE; k++)
                assert_near(found[t][state][k], scale * sums[t][state][k]);
    }
    pool_free(&memory);
}

static void every_build_matches_plain_arithmetic(void **unused)
{
    (void)unused;
    pool memory = {0};
    gsl_rng *rng = random_create(&memory, 1, 0);
    for (int level = CPU_PORTABLE; level <= (int)cpu_best_level(); level++) {
        const sampling_kernels *kernels = sampling_kernels_for((cpu_level)level);
        for (int trial = 0; trial < 20; trial++) {
            check_exponentials(kernels, rng);
            check_products(kernels, rng);
            check_band(kernels, rng);
            check_row_sums(kernels, rng);
        }
    }
    pool_free(&memory);
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(every_build_matches_plain_arithmetic)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
