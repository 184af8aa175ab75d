/* The strip kernels, and the sparse products that are built from them, against plain loops. */
#include <math.h>

#include "align/pairwise/strip_builder.h"
#include "core/random.h"
#include "support/format_checks.h"

static void every_build_of_the_strip_sums_is_right(void **unused)
{
    enum { TERMS = 5, STEP = STRIP + 3, CELLS = TERMS * STEP };
    const int offsets[TERMS] = {7, 0, 31, 2, 50};
    double table[CELLS];
    float small[CELLS];
    (void)unused;
    for (int k = 0; k < CELLS; k++)
        table[k] = small[k] = (float)sin(k * k);
    for (int level = CPU_PORTABLE; level <= (int)cpu_best_level(); level++) {
        const strip_sums *sums = strip_sums_for((cpu_level)level);
        double weighted[STRIP] = {0}, products[STRIP] = {0};
        float powers[STRIP] = {100, -100};
        sums->weighted(weighted, table, offsets, table, TERMS);
        sums->products(products, table, STEP, table + TERMS, -1, TERMS);
        sums->exp_weighted(powers, STRIP, small, STEP, small, TERMS);
        for (int i = 0; i < STRIP; i++) {
            double exponent = 0;
            for (int k = 0; k < TERMS; k++) {
                weighted[i] -= table[k] * table[offsets[k] + i];
                products[i] -= table[k * STEP + i] * table[TERMS - k + i];
                exponent += table[k] * table[k * STEP + i];
            }
            assert_true(fabs(weighted[i]) < 1e-12 && fabs(products[i]) < 1e-12);
            assert_float_equal(logf(powers[i]), (i == 0 ? 40 : i == 1 ? -40 : exponent), 2e-5);
        }
    }
}

static void every_build_sums_a_block_as_it_does_each_row(void **unused)
{
    enum { TERMS = 5, STEP = STRIP + 3, CELLS = (TERMS + BLOCK_ROWS) * STEP };
    double table[CELLS];
    (void)unused;
    for (int k = 0; k < CELLS; k++)
        table[k] = sin(k * k);
    for (int level = CPU_PORTABLE; level <= (int)cpu_best_level(); level++) {
        const strip_sums *sums = strip_sums_for((cpu_level)level);
        double block[BLOCK_ROWS * STEP] = {1}, rows[BLOCK_ROWS * STEP] = {1};
        double *last = table + TERMS * STEP;
        sums->block_products((strip_walk){block, 0, STEP}, (strip_walk){table, STEP, 0},
                             (strip_walk){last, 1 - STEP, STEP}, TERMS);
        for (int r = 0; r < BLOCK_ROWS; r++)
            sums->products(rows + r * STEP, table, STEP, last + r * STEP, 1 - STEP, TERMS);
        for (int k = 0; k < BLOCK_ROWS * STEP; k++)
            assert_true(fabs(block[k] - rows[k]) < 1e-12);
    }
}

/* Neither whole strips nor whole words of columns. */
enum { SIZE = 75 };

static sparse_matrix random_matrix(gsl_rng *rng, pool *memory)
{
    sparse_builder builder = {0};
    for (int i = 0; i < SIZE; i++) {
        const int expected = random_below(rng, 12);
        for (int j = 0; j < SIZE; j++)
            if (random_below(rng, SIZE) < expected)
                sparse_add(&builder, i, j, (float)random_unit(rng));
    }
    return sparse_finish(&builder, SIZE, memory);
}

/* Of a / 2 + a b / 4, rounded at each step. */
static float plain_cell(const sparse_matrix *a, const sparse_matrix *b, int i, int j)
{
    float sum = sparse_at(a, i, j) / 2;
    for (int k = 0; k < SIZE; k++) {
        const volatile float product = sparse_at(a, i, k) / 4 * sparse_at(b, k, j);
        sum += product;
    }
    return sum;
}

static void assert_product(strip_builder *builder, gsl_rng *rng, int first, int end)
{
    const float cutoff = 0.05F;
    pool memory = {0};
    const sparse_matrix a = random_matrix(rng, &memory), b = random_matrix(rng, &memory);
    for (int i = 0; i < SIZE; i += STRIP) {
        strip_add(builder, &a, 0.5F);
        strip_add_product(builder, &a, &b, 0.25F);
        strip_end_within(builder, cutoff, first, end);
    }
    const sparse_matrix made = strip_finish(builder, SIZE, &memory);
    int entries = 0;
    for (int i = 0; i < SIZE; i++) {
        assert_int_equal(made.start[i], entries);
        for (int j = first; j < end; j++) {
            const float expected = plain_cell(&a, &b, i, j);
            if (expected < cutoff)
                continue;
            assert_int_equal(made.column[entries], j);
            assert_true(made.value[entries++] == expected);
        }
    }
    assert_true(entries > SIZE && entries == sparse_entries(&made));
    pool_free(&memory);
}

static void every_build_gives_the_same_bits_in_a_sparse_product(void **unused)
{
    pool memory = {0};
    gsl_rng *rng = random_create(&memory, 1, 0);
    (void)unused;
    for (int level = CPU_PORTABLE; level <= (int)cpu_best_level(); level++) {
        strip_builder builder;
        assert_true(strip_builder_init(&builder, SIZE));
        builder.kernels = strip_sums_for((cpu_level)level);
        assert_product(&builder, rng, 20, 66);
        assert_product(&builder, rng, 0, SIZE);
        strip_builder_free(&builder);
    }
    pool_free(&memory);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_build_of_the_strip_sums_is_right),
        cmocka_unit_test(every_build_sums_a_block_as_it_does_each_row),
        cmocka_unit_test(every_build_gives_the_same_bits_in_a_sparse_product),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
