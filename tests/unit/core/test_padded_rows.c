#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>

#include "core/padded_rows.h"
#include "core/sparse_build.h"

enum { ROWS = 4, COLUMNS = 400 };

/* The second row is empty, and the last is longer than a row can be. */
static int start[ROWS + 1] = {0, 3, 3, 5, 8};
static int16_t column[] = {0, 2, 19, 2, 3, 10, 300, 399};
static float value[] = {0.5F, 0.25F, 0.125F, 1, 0.03F, 0.1F, 0.9F, 0.2F};
static const sparse_matrix MATRIX = {ROWS, start, column, value};

static float expected(bool transposed, int row, int at)
{
    const int i = transposed ? at : row, j = transposed ? row : at;
    if (i < 0 || i >= ROWS || (!transposed && i == 3 && j == 10))
        return 0;
    return sparse_at(&MATRIX, i, j);
}

static void every_load_gives_the_rows_values(void **unused)
{
    (void)unused;
    for (int transposed = 0; transposed < 2; transposed++) {
        pool memory = {0};
        const int rows = transposed ? COLUMNS : ROWS;
        const sparse_matrix matrix = transposed ? sparse_transpose(&MATRIX, rows, &memory) : MATRIX;
        padded_rows padded = padded_rows_create(&matrix, &memory);
        assert_false(memory.failed);
        padded_rows_fill(&padded, &matrix);
        for (int row = -1; row < rows; row++)
            for (int from = -20; from < (transposed ? ROWS : COLUMNS) + 20; from++)
                for (int k = 0; k < ROW_PADDING; k++)
                    assert_float_equal(padded.unit *
                                           padded_rows_at(&padded, padded.rows[row], from)[k],
                                       expected(transposed, row, from + k), 0.5 / INT8_MAX + 1e-6);
        pool_free(&memory);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(every_load_gives_the_rows_values)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
