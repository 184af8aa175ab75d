/* The history of an alignment, the test of a pair of columns, and the test of a window. */
#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <string.h>

#include <cmocka.h>

#include "core/numbers.h"
#include "core/random.h"
#include "core/structure.h"
#include "evidence/window_test.h"

typedef struct {
    cell_table table;
    covariation data;
    gsl_rng *rng;
    pool memory;
} scene;

static uint8_t *cell(const scene *self, int row, int column)
{
    return &self->table.cells[column * self->table.rows + row];
}

static scene scene_make(int rows, int columns, uint64_t seed)
{
    scene self = {.table = {.rows = rows, .columns = columns}};
    self.table.cells = POOL_NEW(&self.memory, uint8_t, rows * columns);
    self.table.weights = POOL_NEW(&self.memory, double, rows);
    self.rng = random_create(&self.memory, seed, 0);
    assert_false(self.memory.failed);
    for (int row = 0; row < rows; row++)
        self.table.weights[row] = 1.0 / rows;
    return self;
}

static void prepare(scene *self)
{
    bf_error err;
    assert_int_equal(covariation_prepare(&self->table, &self->data, &err), BF_OK);
}

static void scene_free(scene *self)
{
    covariation_free(&self->data);
    pool_free(&self->memory);
}

/* Independent columns of unequal rates. Each row descends from the one before it, or else from the
 * one with half its number. */
static scene evolve(int rows, int columns, double rate, bool lopsided, uint64_t seed)
{
    scene self = scene_make(rows, columns, seed);
    for (int row = 0; row < rows; row++) {
        const double edge = -rate * log(random_unit(self.rng));
        for (int c = 0; c < columns; c++)
            *cell(&self, row, c) = row == 0 || random_unit(self.rng) < 2 * edge * evenly_spread(c)
                                       ? (uint8_t)random_below(self.rng, BASES)
                                       : *cell(&self, lopsided ? row - 1 : row / 2, c);
    }
    return self;
}

static void plant_helix(const scene *self, int i, int j, int pairs)
{
    for (int row = 0; row < self->table.rows; row++)
        for (int k = 0; k < pairs; k++)
            *cell(self, row, j - k) = BASE_U - *cell(self, row, i + k);
}

static window_result test_window(const scene *self, window_request request)
{
    window_result found;
    bf_error err;
    assert_int_equal(window_test(&self->data, &request, &found, &err), BF_OK);
    return found;
}

static double p_of_window(const scene *self, window_request request)
{
    window_result found = test_window(self, request);
    const double p = found.p_value;
    window_result_free(&found);
    return p;
}

static void a_change_counts_once_and_a_gap_never(void **unused)
{
    static const char *const rows[] = {"AAGCA", "AAUCA", "CC-CA", "CCUCG", "CCU-G", "AAGC-"};
    static const int changes[] = {1, 1, 1, 0, 1};
    (void)unused;
    scene self = scene_make(COUNT_OF(rows), COUNT_OF(changes), 1);
    for (int row = 0; row < COUNT_OF(rows); row++)
        for (int c = 0; c < COUNT_OF(changes); c++)
            *cell(&self, row, c) = (uint8_t)strcspn("ACGU-", (char[]){rows[row][c], '\0'});
    prepare(&self);
    const column_history *columns = self.data.past.columns;
    for (int c = 0; c < COUNT_OF(changes); c++)
        assert_int_equal(columns[c].change_count, changes[c]);
    assert_int_equal(columns[0].changes[0].node, columns[1].changes[0].node);
    scene_free(&self);
}

static void among_many_gaps_each_change_joins_two_bases(void **unused)
{
    (void)unused;
    scene self = evolve(40, 200, 0.3, false, 1);
    for (int k = 0; k < self.table.rows * self.table.columns; k++)
        if (random_unit(self.rng) < 0.6)
            self.table.cells[k] = GAPPED;
    const history past = history_infer(&self.table, &self.memory);
    int changes = 0;
    for (const column_history *column = past.columns; column < past.columns + self.table.columns;
         column++)
        for (int k = 0; k < column->change_count; k++, changes++)
            assert_true(column->changes[k].from < BASES && column->changes[k].to < BASES);
    assert_true(changes > 100);
    pool_free(&self.memory);
}

static void two_clades_do_not_prove_a_pair_however_large(void **unused)
{
    (void)unused;
    scene self = evolve(200, 40, 0.03, false, 1);
    for (int row = 0; row < 200; row++) {
        int clade = row;
        while (clade > 3)
            clade /= 2;
        for (int c = 0; c < 10; c++)
            *cell(&self, row, c) = (uint8_t)((c * c / 3 + (clade == 2)) % BASES);
    }
    plant_helix(&self, 0, 30, 1);
    prepare(&self);
    assert_true(covariation_e_value(&self.data, 0, 30, INFINITY) > 1);
    assert_false(covariation_can_tell(&self.data, 0, 30));
    scene_free(&self);
}

static void independent_columns_are_seldom_significant_on_any_tree(void **unused)
{
    enum { SETS = 20, COLUMNS = 50 };
    (void)unused;
    int significant = 0, below_five = 0;
    for (int set = 0; set < SETS; set++) {
        scene self = evolve(150, COLUMNS, 0.06, set % 2, (uint64_t)set);
        prepare(&self);
        for (int i = 0; i < COLUMNS; i++) {
            for (int j = i + 1; j < COLUMNS; j++) {
                const double e_value = covariation_e_value(&self.data, i, j, 5);
                significant += e_value <= PAIR_SIGNIFICANCE;
                below_five += e_value <= 5;
            }
        }
        scene_free(&self);
    }
    assert_in_range(significant, 0, 0.1 * SETS);
    assert_in_range(below_five, 0.5 * SETS, 5 * SETS);
}

static void the_bound_hides_no_significant_pair(void **unused)
{
    (void)unused;
    scene self = evolve(60, 40, 0.15, false, 1);
    plant_helix(&self, 1, 38, 12);
    prepare(&self);
    int significant = 0;
    for (int i = 0; i < 40; i++) {
        for (int j = i + 1; j < 40; j++) {
            const double exact = covariation_e_value(&self.data, i, j, INFINITY);
            if (exact > PAIR_SIGNIFICANCE)
                continue;
            significant++;
            assert_int_equal(i + j, 39);
            assert_true(covariation_e_value(&self.data, i, j, PAIR_SIGNIFICANCE) == exact);
        }
    }
    assert_in_range(significant, 5, 12);
    scene_free(&self);
}

static void windows_without_structure_have_about_uniform_p_values(void **unused)
{
    enum { WINDOWS = 200, WIDTH = 60 };
    (void)unused;
    scene self = evolve(6, WINDOWS * WIDTH, 0.25, false, 1);
    prepare(&self);
    int below_a_tenth = 0;
    for (int k = 0; k < WINDOWS; k++) {
        const double p =
            p_of_window(&self, (window_request){k * WIDTH, (k + 1) * WIDTH, 99, k, NULL, 0});
        below_a_tenth += p <= 0.1;
        assert_true(p > 1e-4);
    }
    assert_in_range(below_a_tenth, 8, 32);
    scene_free(&self);
}

static void a_window_finds_its_helix_far_beyond_the_shuffles(void **unused)
{
    (void)unused;
    scene self = evolve(10, 300, 0.25, false, 1);
    plant_helix(&self, 120, 160, 16);
    prepare(&self);
    window_result found = test_window(&self, (window_request){100, 180, 199, 1, NULL, 0});
    assert_true(found.p_value < 1e-6);
    assert_int_equal(found.partner[125 - 100], 155);
    window_result_free(&found);
    assert_true(p_of_window(&self, (window_request){200, 280, 199, 1, NULL, 0}) > 0.02);

    /* No column can move if each has a class of its own. */
    uint8_t classes[300];
    for (int c = 0; c < 300; c++)
        classes[c] = (uint8_t)c;
    assert_true(p_of_window(&self, (window_request){100, 180, 199, 1, classes, 0}) == 1);
    scene_free(&self);
}

static void a_helix_may_span_the_tiles_of_a_long_window(void **unused)
{
    enum { PAIRS = 14, COLUMNS = 2 * LONGEST_TILE + 100 };
    (void)unused;
    scene self = evolve(10, COLUMNS, 0.25, false, 1);
    plant_helix(&self, 20, 1050, PAIRS);
    prepare(&self);
    window_result found = test_window(&self, (window_request){0, COLUMNS, 99, 1, NULL, 0});
    pair_of_columns real[PAIRS], shifted[PAIRS];
    for (int k = 0; k < PAIRS; k++) {
        real[k] = (pair_of_columns){20 + k, 1050 - k};
        shifted[k] = (pair_of_columns){20 + k, 1000 - k};
    }
    assert_true(window_helix_p_value(&self.data, &found, real, PAIRS) < 0.001);
    assert_true(window_helix_p_value(&self.data, &found, shifted, PAIRS) == 1);
    window_result_free(&found);
    scene_free(&self);
}

static void one_row_shows_no_variation(void **unused)
{
    (void)unused;
    scene self = evolve(1, 50, 0, false, 1);
    prepare(&self);
    window_result found = test_window(&self, (window_request){0, 50, 99, 1, NULL, 0});
    assert_true(found.variation == 0 && found.p_value == 1);
    assert_false(covariation_can_tell(&self.data, 0, 49));
    window_result_free(&found);
    scene_free(&self);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_change_counts_once_and_a_gap_never),
        cmocka_unit_test(among_many_gaps_each_change_joins_two_bases),
        cmocka_unit_test(two_clades_do_not_prove_a_pair_however_large),
        cmocka_unit_test(independent_columns_are_seldom_significant_on_any_tree),
        cmocka_unit_test(the_bound_hides_no_significant_pair),
        cmocka_unit_test(windows_without_structure_have_about_uniform_p_values),
        cmocka_unit_test(a_window_finds_its_helix_far_beyond_the_shuffles),
        cmocka_unit_test(a_helix_may_span_the_tiles_of_a_long_window),
        cmocka_unit_test(one_row_shows_no_variation),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
